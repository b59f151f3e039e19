// The public matching questions, within a run.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"
#include "problems/goals.hpp"

namespace pinmatch::engine {

GoalResult match(const Multigraph& graph, const Goal& goal, Run& run);
SpectrumResult spectrum(const Multigraph& graph, Run& run, const Capacities& capacities = {});

// The other forms of a question are short for goals.
inline MatchResult match(const Multigraph& graph, Run& run) { return match(graph, Goal{}, run); }
inline MatchResult match(const Multigraph& graph, Weight weight, Run& run) {
  return match(graph, problems::goal_of(weight), run);
}
inline MatchResult match(const Multigraph& graph, const Counts& counts, Run& run) {
  return match(graph, problems::goal_of(counts), run);
}

}  // namespace pinmatch::engine
