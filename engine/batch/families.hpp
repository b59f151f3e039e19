// Seeded random instances with two visits. Each depends on the seed and its own number, and on nothing else.
#pragma once

#include <cstdint>

#include "pinmatch/covering.hpp"

namespace pinmatch::engine {

enum class Family {
  threshold,         // passes the prefix bound, with a sum above n^2 - n
  tight,             // the same, with a sum of n^2
  planted,           // the gaps of a random schedule, rounded down to a few values
  many_frequencies,  // those gaps as they are
  rn3dm,             // the image of random numbers, with its padding
};

// The first two have exactly `distinct` frequencies, from 1 to n, and the third at most as many.
Covering generate(Family family, std::int64_t agents, std::int64_t distinct, std::uint64_t seed,
                  std::uint64_t number);

}  // namespace pinmatch::engine
