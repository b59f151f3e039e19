// Phrases that the messages of several layers share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "pinmatch/multigraph.hpp"

namespace pinmatch::problems {

// "1 edge", "2 edges".
inline std::string plural(std::int64_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

inline std::string name_of_colour(const Counts& counts, std::int64_t colour) {
  const auto name = counts.names.find(colour);
  if (name == counts.names.end()) return std::to_string(colour);
  return name->second.empty() ? "\"\"" : name->second;
}

inline std::string count_of_colour(const Counts& counts, std::int64_t colour) {
  return "count of colour " + name_of_colour(counts, colour);
}

}  // namespace pinmatch::problems
