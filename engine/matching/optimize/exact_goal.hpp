// Where many matchings tie, there are too many exchanges to list, but solutions are plentiful. The search for
// an exact goal finds one, if it is given a single point of the intervals and a graph with perfect matchings.
#pragma once

#include <optional>
#include <span>

#include "engine/matching/optimize/core.hpp"

namespace pinmatch::engine {

struct ExactGoal {
  Problem problem;     // its edges' originals are the core's edges, or past those for padding
  bool is_equivalent;  // whether it has a solution if the core does
};

// The point is near these sums: one for each row, and then the size. It has the counts if there are such
// rows, and otherwise the weight.
//
// If some vertices are optional, the padding is a mirror image of the core, and an edge from each optional
// vertex to its image. Any matching, its image and the edges at its unmatched vertices then make a perfect
// one.
std::optional<ExactGoal> exact_goal_near(const Core& core, std::span<const double> sums, Run& run);

}  // namespace pinmatch::engine
