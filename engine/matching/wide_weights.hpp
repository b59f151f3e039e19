// Ways around a grid that has a point for every weight in a wide range.
#pragma once

#include <optional>

#include "engine/matching/solver.hpp"

namespace pinmatch::engine {

// For a shrunk weight problem whose grid has so many points. Nothing if that grid is the best way.
std::optional<Outcome> solve_wide_weights(const Problem& problem, double points, Run& run);

}  // namespace pinmatch::engine
