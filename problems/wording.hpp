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

// For Counts or a Goal.
template <class Names>
std::string name_of_colour(const Names& counts, std::int64_t colour) {
  const auto name = counts.names.find(colour);
  if (name == counts.names.end()) return std::to_string(colour);
  return name->second.empty() ? "\"\"" : name->second;
}

template <class Names>
std::string count_of_colour(const Names& counts, std::int64_t colour) {
  return "count of colour " + name_of_colour(counts, colour);
}

inline bool is_single(const Range& range) { return range.least && range.least == range.most; }
inline bool is_open(const Range& range) { return !range.least && !range.most; }

// "3", "from 5 to 8", "at most 3".
inline std::string range_text(const Range& range) {
  if (is_open(range)) return "any";
  if (is_single(range)) return std::to_string(*range.least);
  if (!range.most) return "at least " + std::to_string(*range.least);
  if (!range.least) return "at most " + std::to_string(*range.most);
  return "from " + std::to_string(*range.least) + " to " + std::to_string(*range.most);
}

inline bool has_ranges(const Capacities& capacities) {
  return !capacities.per_left.empty() || !capacities.per_right.empty() || !capacities.per_vertex.empty() ||
         !capacities.per_edge.empty();
}

// "perfect matching", "matching of 25 edges".
inline std::string kind_of_matching(const Goal& goal) {
  const std::string within = has_ranges(goal.capacities) ? " within the capacities" : "";
  switch (goal.size) {
    case Goal::Size::perfect: return within.empty() ? "perfect matching" : "matching" + within;
    case Goal::Size::largest: return "largest matching" + within;
    case Goal::Size::exact:
      return "matching of " + plural(goal.edges, within.empty() ? "edge" : "pair") + within;
    case Goal::Size::any: break;
  }
  return "matching" + within;
}

}  // namespace pinmatch::problems
