// A spectrum for people: a strip that shows where its weights lie, then its ranges and its gaps.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "io/writers/page.hpp"

namespace pinmatch::io {

// The weights are ascending, and there is at least one.
void write_spectrum(Page& page, std::span<const std::int64_t> weights);

// The range of some weights, cut into equal stretches of the places that their step allows.
struct Stretches {
  std::uint64_t step;
  bool are_single;             // whether each is one place
  std::vector<double> shares;  // that are attained; exactly 1 only if all are
};

Stretches stretches_of(std::span<const std::int64_t> weights, std::size_t most);

}  // namespace pinmatch::io
