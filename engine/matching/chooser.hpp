// The route of every question about one matching.
#pragma once

#include <functional>

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// For a valid goal. It leaves the result unverified, and in the graph's whole costs. If the run is stopped,
// it throws only where it has neither a solution nor a bound to report.
//
// Where the graph stands for another question, `try_original` may answer that one, and returns whether it
// has. It is called before a search that could take any time.
void choose_and_solve(const Multigraph& graph, const Goal& goal, GoalResult& result, Run& run,
                      const std::function<bool()>& try_original = {});

// Of a perfect matching, whatever the method; nothing if there is none.
std::optional<Integer> greatest_cost(const Multigraph& graph, Run& run);

// Where the graph's whole costs are too coarse for the result, this solves the question again in finer units,
// and restates the result in the costs that were given.
void see_past_rounding(GoalResult& result, const Multigraph& graph, const Goal& goal, Run& run);

}  // namespace pinmatch::engine
