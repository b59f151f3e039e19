// Presolve: the steps that come before any determinant. They drop the edges that are in no solution, fix
// those that are in all, and bound each side constraint's sum over the perfect matchings that are left. Every
// matching that meets the constraints survives, so a refutation from here is certain.
#pragma once

#include <functional>

#include "engine/matching/presolve/lattice.hpp"

namespace pinmatch::engine {

struct Presolved {
  Refutation refutation;
  Lattice lattice;  // of the weights, for a weight problem that is not refuted
};

// The operations that solving the problem as it stands would take. Bounding a colour takes two assignment
// problems, so it is left out where that would cost more.
using SolvingCost = std::function<double(const Problem&)>;

// Leaves the problem pruned.
Presolved presolve(Problem& problem, const SolvingCost& solving_cost, Proof& proof, Run& run);

// The part of that which takes about linear time: pruning, and dropping the colours that have had their
// share.
// It leaves the adjacency of what remains.
Refutation presolve_quickly(Problem& problem, std::optional<Adjacency>& adjacency, Proof& proof, Run& run);

}  // namespace pinmatch::engine
