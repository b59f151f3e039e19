// The cheapest matching of a bipartite or general graph that covers all but its optional vertices, with its
// duals, in exact integers.
//
//   auto cheapest = CheapestMatching::of(graph, adjacency, prices.largest, run);
//   cheapest->solve(prices);
//   use(cheapest->matching(), cheapest->duals());
//
// The method is Edmonds' primal-dual algorithm, which on a bipartite graph is the Hungarian method. With n
// vertices and m edges there are at most n augmentations. Each takes O(m log n) time in a bipartite graph,
// and at worst n times that with blossoms. Memory is linear.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/matching/oracle/duals.hpp"

namespace pinmatch::engine {

class CheapestMatching {
 public:
  // One that admits prices so far from 0, in 64 bits if they are enough.
  static std::unique_ptr<CheapestMatching> of(const Graph& graph, const Adjacency& adjacency,
                                              Wide largest_price, Run& run);

  CheapestMatching() = default;
  CheapestMatching(const CheapestMatching&) = delete;
  CheapestMatching& operator=(const CheapestMatching&) = delete;
  virtual ~CheapestMatching() = default;

  virtual bool admits(Wide largest_price) const = 0;

  // Takes new prices, and starts from the last optimum if there is one.
  virtual void start(const EdgePrices& prices) = 0;

  // Stands in for the last optimum. The potentials are as plain_potentials() gives them, and the mate of a
  // vertex may be no_vertex. Neither has to suit this graph.
  virtual void suggest(std::span<const Wide> potentials, std::span<const Vertex> mates) = 0;

  // Settles one or two more vertices, or returns false if no matching covers those that it must. The duals
  // are feasible throughout, so a caller may stop with a weaker bound.
  virtual bool improve() = 0;

  bool solve(const EdgePrices& prices) {
    for (start(prices); !is_optimal();) {
      if (!improve()) return false;
    }
    return true;
  }

  bool is_optimal() const { return unmatched_ == 0; }
  Wide total() const { return total_; }           // as in Duals
  std::uint64_t steps() const { return steps_; }  // in all, of a few nanoseconds each

  // A guess at how much the total has yet to rise.
  virtual Wide likely_rise() const = 0;

  virtual Duals duals() const = 0;

  // Once it is optimal.
  virtual std::vector<EdgeIndex> matching() const = 0;

 protected:
  Vertex unmatched_ = 0;
  Wide total_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace pinmatch::engine
