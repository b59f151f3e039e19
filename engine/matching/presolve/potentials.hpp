// Vertex potentials. Subtracting a number from all edges at a vertex shifts every perfect matching alike, so
// the right potentials expose what the weights of perfect matchings can be. All of this needs a problem that
// has a perfect matching, and takes the weights, one per edge, apart from it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/presolve/problem.hpp"

namespace pinmatch::engine {

// A perfect matching weighs base + step * (the sum of its edges' units).
struct Lattice {
  Wide base = 0;
  Wide step = 0;  // 0: every perfect matching weighs `base`
  std::vector<Wide> units;
};

// From potentials that make a spanning forest weigh nothing, and the gcd of what is left.
Lattice find_lattice(const Problem& problem, const Adjacency& adjacency,
                     std::span<const std::int64_t> weights, Run& run);

// Duals of the lightest matching (sign 1) or the heaviest (sign -1), doubled. For any perfect matching,
// 2 * sign * weight = total + the sum of its reduced costs, none of which is negative.
struct Duals {
  Wide sign;
  Wide total;
  std::vector<Wide> potentials;

  // Whether the edge alone would take a matching past the target.
  bool excludes(const Edge& edge, std::int64_t weight, Wide target) const {
    return 2 * sign * weight - potentials[edge.u] - potentials[edge.v] > 2 * sign * target - total;
  }
};

// No perfect matching weighs less than `lightest` or more than `heaviest`, and both lie on the lattice.
struct Extremes {
  Duals light;
  Duals heavy;
  Wide lightest;
  Wide heaviest;
};

// The bounds are those of fractional matchings, so they are attained if the graph is bipartite. They are left
// looser once the target is refuted, and on a large graph at an end that is far from it. The lattice's step
// must not be 0.
Extremes find_extremes(const Problem& problem, const Adjacency& adjacency,
                       std::span<const std::int64_t> weights, const Lattice& lattice,
                       std::optional<Wide> target, Run& run);

std::vector<std::int64_t> values_of(const Problem& problem);

}  // namespace pinmatch::engine
