// Vertex potentials. Subtracting a number from all arcs at a vertex shifts every perfect matching alike, so
// the right potentials expose what the weights of perfect matchings can be. All of this needs a problem that
// has a perfect matching, and takes the weights, one per arc, apart from it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/problem.hpp"

namespace pinmatch::engine {

// A perfect matching weighs base + step * (the sum of its arcs' units).
struct Lattice {
  Wide base = 0;
  Wide step = 0;  // 0: every perfect matching weighs `base`
  std::vector<Wide> units;
};

// From potentials that make a spanning forest weigh nothing, and the gcd of what is left.
Lattice find_lattice(const Problem& problem, const Adjacency& adjacency,
                     std::span<const std::int64_t> weights, Run& run);

// Optimal duals of the lightest matching (sign 1) or the heaviest (sign -1), doubled. For a general graph
// they are those of the lightest fractional matching, which is a weaker but valid bound.
class Duals {
 public:
  Duals(const Problem& problem, const Adjacency& adjacency, std::span<const std::int64_t> weights, int sign,
        Run& run);

  // For any perfect matching, 2 * sign * weight = total() + the sum of its reduced costs, none negative.
  Wide total() const { return total_; }
  Wide reduced_cost(const Arc& arc, std::int64_t weight) const {
    return 2 * sign_ * weight - potential_[arc.u] - potential_[arc.v];
  }

 private:
  Wide sign_;
  std::vector<Wide> potential_;
  Wide total_ = 0;
};

// No perfect matching weighs less than `lightest` or more than `heaviest`, and both lie on the lattice.
struct WeightRange {
  Wide lightest;
  Wide heaviest;
};

// The lattice's step must not be 0. The range is attained if the graph is bipartite.
WeightRange weight_range(const Lattice& lattice, const Duals& light, const Duals& heavy);

std::vector<std::int64_t> values_of(const Problem& problem);

}  // namespace pinmatch::engine
