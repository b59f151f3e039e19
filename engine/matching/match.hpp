// The public matching questions, within a run.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

MatchResult match(const Multigraph& graph, Run& run);
MatchResult match(const Multigraph& graph, Weight weight, Run& run);
MatchResult match(const Multigraph& graph, const Counts& counts, Run& run);
GoalResult match(const Multigraph& graph, const Goal& goal, Run& run);
SpectrumResult spectrum(const Multigraph& graph, Run& run);

}  // namespace pinmatch::engine
