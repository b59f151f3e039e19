// The steps that come before any determinant. Each keeps every matching that meets the quotas.
#pragma once

#include "engine/matching/grid.hpp"
#include "engine/matching/problem.hpp"

namespace pinmatch::engine {

// Bounding every colour takes two assignment problems each, which can cost more than the determinants.
enum class Effort { thorough, economical };

struct Shrunk {
  Refutation refutation;
  Grid grid;  // if not refuted. With one point, every perfect matching meets the quotas.
};

// Leaves the problem pruned.
Shrunk shrink(Problem& problem, Effort effort, Run& run);

}  // namespace pinmatch::engine
