// The same agents with longer or shorter recoveries.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "pinmatch/covering.hpp"

namespace pinmatch::reductions {

// With the frequencies max(1, f + shift), in the same order. The shift must not overflow the largest.
inline Covering shifted(std::span<const Covering::Group> groups, std::int64_t shift) {
  std::vector<std::int64_t> frequencies;
  std::vector<std::int64_t> counts;
  for (const auto [frequency, count] : groups) {
    frequencies.push_back(std::max<std::int64_t>(1, frequency + shift));
    counts.push_back(count);
  }
  return {frequencies, counts};
}

}  // namespace pinmatch::reductions
