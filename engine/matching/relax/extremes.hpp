// The least and the greatest sum of one row over the perfect matchings, or bounds on them, by two runs of the
// oracle.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/matching/oracle/duals.hpp"
#include "engine/matching/relax/lattice.hpp"

namespace pinmatch::engine {

// No sum is less than `lightest` or more than `heaviest`, and both lie on the lattice.
struct Extremes {
  Duals light;
  Duals heavy;  // for the negated entries
  Wide lightest;
  Wide heaviest;
};

// The bounds are attained, except that they are left looser once the target is refuted, and on a large graph
// at an end that is far from it. The lattice's step must not be 0.
Extremes find_extremes(const Model& model, const Adjacency& adjacency, std::size_t row,
                       const Lattice& lattice, std::optional<Wide> target, Run& run);

}  // namespace pinmatch::engine
