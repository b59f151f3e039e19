// Presolve, followed by the grid of points that the problem then needs.
#pragma once

#include "engine/matching/algebraic/grid.hpp"
#include "engine/matching/presolve/problem.hpp"

namespace pinmatch::engine {

// Whether presolve bounds every colour, or only where that costs less than the determinants.
enum class Effort { thorough, economical };

struct Prepared {
  Refutation refutation;
  Grid grid;  // if not refuted. With one point, every perfect matching meets the constraints.
};

// Leaves the problem pruned.
Prepared prepare(Problem& problem, Effort effort, Proof& proof, Run& run);

}  // namespace pinmatch::engine
