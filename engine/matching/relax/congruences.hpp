// Refutation by the lattice. Two matchings differ by a whole combination of the alternating sums around a
// spanning forest's cycles. So the rows' sums of a solution differ from those of any one matching by a vector
// of the lattice that those alternating sums span. If no point of the rows' ranges does, congruences show
// that.
//
// The time is about linear in the edges, and cubic in the number of rows for a Hermite normal form.
#pragma once

#include <span>

#include "engine/matching/model/proof.hpp"

namespace pinmatch::engine {

struct LatticeVerdict {
  Refutation refutation;
  Wide step = 1;  // divides the difference of any two matchings' weights
};

// The row of the weight alone, however wide its range. Unless a proof is being recorded, it also moves the
// ends of that range inwards to weights on the lattice.
LatticeVerdict check_weight_lattice(Model& model, const Adjacency& adjacency, Proof& proof, Run& run);

// The colours together with the other rows. `sums` are those of any matching that covers what it must. It
// leaves out the widest ranges until the rest have at most so many points.
Refutation check_joint_lattice(const Model& model, const Adjacency& adjacency, std::span<const Wide> sums,
                               std::size_t most_points, Proof& proof, Run& run);

// The factors of a congruence that every matching's sums obey and this point does not. It is about the rows
// that count, and the equations.
std::optional<Multipliers> congruence_broken_by(std::span<const Wide> point, const Model& model,
                                                const Adjacency& adjacency, std::span<const Wide> sums,
                                                Run& run);

// What the Hermite normal form is likely to take.
double congruence_steps(const Model& model);
double congruence_bytes(const Model& model);

}  // namespace pinmatch::engine
