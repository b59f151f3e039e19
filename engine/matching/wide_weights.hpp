// Ways around a grid that has a point for every weight in a wide range.
#pragma once

#include <optional>

#include "engine/matching/plan.hpp"
#include "engine/matching/solver.hpp"

namespace pinmatch::engine {

// For a shrunk weight problem. Nothing if its own grid is the best way.
std::optional<Outcome> solve_wide_weights(const Problem& problem, const Workload& workload, Run& run);

}  // namespace pinmatch::engine
