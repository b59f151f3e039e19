// The lattice on which the weights of perfect matchings lie. Subtracting a potential from all edges at a
// vertex shifts every perfect matching alike. Potentials can make a spanning forest weigh nothing, and one
// edge of each part that closes an odd cycle. Then a matching's weight is their sum plus a multiple of the
// gcd of what is left on the other edges. All of this needs a problem that has a perfect matching.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/matching/presolve/proof.hpp"

namespace pinmatch::engine {

// Those edges, from a breadth-first search.
class SpanningForest {
 public:
  SpanningForest(const Problem& problem, const Adjacency& adjacency, Run& run);

  // Doubled, since an odd cycle can make them halves. There is a weight for each edge.
  std::vector<Wide> potentials(std::span<const std::int64_t> weights) const;

  // What those potentials leave on an edge is a sum of weights with small factors: the alternating sum around
  // its cycle, or around a pair of odd ones. Calls `visit` with each edge and its factor, perhaps more than
  // once.
  void for_each_term(EdgeIndex edge, const std::function<void(EdgeIndex, int)>& visit) const;

 private:
  static constexpr EdgeIndex no_edge = ~EdgeIndex{0};

  struct Place {
    Vertex parent = no_vertex;
    EdgeIndex edge = no_edge;  // to the parent; for a root, the edge that closes an odd cycle
    Vertex root = no_vertex;
    int side = 0;  // 1 or -1 by depth
  };

  const Problem* problem_;
  std::vector<Place> places_;
  std::vector<Vertex> order_;  // parents first
};

// A perfect matching weighs base + step * (the sum of its edges' units).
struct Lattice {
  Wide base = 0;
  Wide step = 0;                   // 0: every perfect matching weighs `base`
  std::vector<Wide> potentials{};  // doubled. With a step of 1 there are none, and the base is 0.

  // For a step above 0.
  Wide units(const Edge& edge) const {
    return step == 1 ? edge.value : (edge.value - (potentials[edge.u] + potentials[edge.v]) / 2) / step;
  }

  bool has(Wide weight) const {
    return step == 0 ? weight == base : problems::remainder(weight - base, step) == 0;
  }
};

Lattice find_lattice(const Problem& problem, const SpanningForest& forest,
                     std::span<const std::int64_t> weights, Run& run);

// Refutes the goal unless its price is on the lattice of the edges' prices.
Refutation refute_by_lattice(const Problem& problem, const Multipliers& prices, const Lattice& lattice,
                             Proof& proof);

}  // namespace pinmatch::engine
