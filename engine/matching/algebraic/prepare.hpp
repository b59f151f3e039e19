// What comes before any determinant: presolve, bounds on each row's sum over the perfect matchings that are
// left, and the grid of points that those bounds call for. Bounding a row takes two cheapest matchings.
#pragma once

#include "engine/matching/algebraic/grid.hpp"
#include "engine/matching/model/proof.hpp"

namespace pinmatch::engine {

// Whether every colour is bounded, or only where that costs less than the determinants.
enum class Effort { thorough, economical };

struct Prepared {
  Refutation refutation;
  Grid grid;  // if not refuted. With one point, every perfect matching meets the rows.
};

// For an exact model, which it leaves pruned.
Prepared prepare(Model& model, Effort effort, Proof& proof, Run& run);

}  // namespace pinmatch::engine
