// Rounded costs must not decide which matching is best, or show in its total.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// Where the graph's whole costs are too coarse for the result, this solves the question again in finer units,
// and restates the result in the costs that were given.
void see_past_rounding(GoalResult& result, const Multigraph& graph, const Goal& goal, Run& run);

}  // namespace pinmatch::engine
