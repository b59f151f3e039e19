#include "engine/matching/algebraic/prepare.hpp"

#include <cmath>

#include "engine/matching/presolve/presolve.hpp"

namespace pinmatch::engine {

Prepared prepare(Problem& problem, Effort effort, Proof& proof, Run& run) {
  const SolvingCost dense_determinants = [effort](const Problem& now) {
    if (effort == Effort::thorough) return HUGE_VAL;
    return count_points(colour_orders(now.constraints)) * std::pow(now.pairs(), 3) / 3;
  };
  const auto [refutation, lattice] = presolve(problem, dense_determinants, proof, run);
  if (refutation) return {refutation, {}};
  return {std::nullopt, problem.by_colour ? colour_grid(problem) : target_grid(problem, lattice, run)};
}

}  // namespace pinmatch::engine
