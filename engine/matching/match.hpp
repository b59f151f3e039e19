// The public matching questions, for callers inside the library that have a run of their own.
#pragma once

#include "engine/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

MatchResult match(const Multigraph& graph, Weight weight, Run& run);
MatchResult match(const Multigraph& graph, const Counts& counts, Run& run);
SpectrumResult spectrum(const Multigraph& graph, Run& run);

}  // namespace pinmatch::engine
