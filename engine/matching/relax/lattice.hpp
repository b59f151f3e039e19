// The lattice on which the prices of all matchings lie. Subtracting a potential from the edges at a vertex
// that must be matched shifts every matching alike. Potentials can bring the prices of a spanning forest to
// 0, and that of one edge of each part that closes an odd cycle. Then a matching's price is their sum plus a
// multiple of the gcd of what is left on the other edges. This takes linear time.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/matching/model/multipliers.hpp"

namespace pinmatch::engine {

// Those edges, from a breadth-first search. Each optional vertex is a root, and keeps the potential 0.
class SpanningForest {
 public:
  SpanningForest(const Model& model, const Adjacency& adjacency, Run& run);

  // Doubled, since an odd cycle can make them halves.
  std::vector<Wide> potentials(const EdgePrices& prices) const;

  // What those potentials leave on an edge is a sum of prices with small factors: the alternating sum around
  // its cycle, or around a pair of odd ones. Calls `visit` with each edge and its factor, perhaps more than
  // once.
  void for_each_term(EdgeIndex edge, const std::function<void(EdgeIndex, int)>& visit) const;

 private:
  struct Place {
    Vertex parent = no_vertex;
    EdgeIndex edge = no_edge;  // to the parent; for a root, the edge that closes an odd cycle
    Vertex root = no_vertex;   // none, in the tree of an optional vertex
    int side = 0;              // 1 or -1 by depth
  };

  const Model* model_;
  std::vector<Place> places_;
  std::vector<Vertex> order_;  // parents first
};

// A matching's price is base + step * (the sum of its edges' units).
struct Lattice {
  Wide base = 0;
  Wide step = 0;                   // 0: every price is `base`
  std::vector<Wide> potentials{};  // doubled. With a step of 1 there are none, and the base is 0.

  // For a step above 0, if the prices are the weights.
  Wide units(const Edge& edge) const {
    return step == 1 ? edge.weight : (edge.weight - (potentials[edge.u] + potentials[edge.v]) / 2) / step;
  }

  bool has(Wide price) const {
    return step == 0 ? price == base : problems::remainder(price - base, step) == 0;
  }

  // The nearest price on the lattice that is at least, or at most, so much. The step must be above 0.
  Wide round_up(Wide price) const { return price + problems::residue(base - price, step); }
  Wide round_down(Wide price) const { return price - problems::residue(price - base, step); }
};

Lattice find_lattice(const Model& model, const SpanningForest& forest, const EdgePrices& prices, Run& run);

}  // namespace pinmatch::engine
