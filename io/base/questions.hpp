// What follows from a question about a graph, alike for the program and for the Python package.
#pragma once

#include <algorithm>

#include "pinmatch/io.hpp"
#include "problems/wording.hpp"

namespace pinmatch::io {

// Whether it asks only for a perfect matching, perhaps with either one exact weight or exact counts. `counts`
// has pairs of a colour and a range. It stands in for the goal's own, since names get their codes from a
// file.
template <class Quotas>
bool is_exact_question(const Goal& goal, const Quotas& counts) {
  return goal.objective == Goal::Objective::none && goal.size == Goal::Size::perfect &&
         (problems::is_open(goal.weight) || (problems::is_single(goal.weight) && counts.empty())) &&
         std::ranges::all_of(counts, [](const auto& count) { return problems::is_single(count.second); });
}

// How a file's values are read for a question about these parts.
inline ReadOptions::Values values_for(ReadOptions::Parts parts) {
  using Values = ReadOptions::Values;
  if (parts.costs || (parts.weights && parts.colours)) return Values::parts;
  return parts.colours ? Values::colours : parts.weights ? Values::weights : Values::stated;
}

}  // namespace pinmatch::io
