// Refutation by the lattice. Two perfect matchings differ by a whole combination of the alternating sums
// around a spanning forest's cycles. So the goal must differ from any one matching's counts, or weight, by a
// vector of the lattice that those sums span. If it does not, a congruence shows that.
#pragma once

#include "engine/matching/presolve/proof.hpp"

namespace pinmatch::engine {

struct LatticeVerdict {
  Refutation refutation;
  Wide step = 1;  // of the weights, in a weight problem
};

// For a pruned problem. Its time is about linear, apart from congruence_steps().
LatticeVerdict check_lattice(const Problem& problem, const Adjacency& adjacency, Proof& proof, Run& run);

// What the Hermite normal form is likely to take.
double congruence_steps(const Problem& problem);
double congruence_bytes(const Problem& problem);

}  // namespace pinmatch::engine
