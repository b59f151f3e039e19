// What messages call the colours.
#pragma once

#include <string>

#include "pinmatch/multigraph.hpp"

namespace pinmatch::reductions {

inline std::string count_of_colour(const Counts& counts, std::int64_t colour) {
  const auto name = counts.names.find(colour);
  return "count of colour " + (name == counts.names.end() ? std::to_string(colour) : name->second);
}

}  // namespace pinmatch::reductions
