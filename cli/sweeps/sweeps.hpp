// The commands that work through many instances on all threads and ranks. Every rank calls these, and only
// the coordinator's result means anything. Ctrl-C keeps what has been written.
#pragma once

#include <cstdint>

#include "cli/flags/arguments.hpp"
#include "cli/ranks/ranks.hpp"
#include "pinmatch/census.hpp"
#include "pinmatch/generate.hpp"

namespace pinmatch::cli {

struct BatchCounts {
  std::uint64_t lines = 0;
  std::uint64_t refused = 0;
  std::uint64_t unknown = 0;
};

// The counts include the results that --resume has kept.
BatchCounts sweep_batch(const Arguments& arguments, Ranks& ranks);

CensusResult sweep_census(const Arguments& arguments, Ranks& ranks, const Census& census);
void sweep_generator(const Arguments& arguments, Ranks& ranks, const Generator& generator);

}  // namespace pinmatch::cli
