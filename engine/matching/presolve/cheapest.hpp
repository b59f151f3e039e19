// The cheapest perfect matching of a bipartite or general graph, with its duals, in exact integers.
//
//   auto cheapest = CheapestMatching::of(problem, adjacency, largest_cost, run);
//   cheapest->solve(costs);
//   use(cheapest->matching(), cheapest->duals());
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/matching/presolve/duals.hpp"

namespace pinmatch::engine {

class CheapestMatching {
 public:
  // The problem must have a perfect matching. No cost will be further than `largest_cost` from 0.
  static std::unique_ptr<CheapestMatching> of(const Problem& problem, const Adjacency& adjacency,
                                              Wide largest_cost, Run& run);
  static Wide largest_of(std::span<const std::int64_t> costs);

  CheapestMatching() = default;
  CheapestMatching(const CheapestMatching&) = delete;
  CheapestMatching& operator=(const CheapestMatching&) = delete;
  virtual ~CheapestMatching() = default;

  // Takes new costs, and starts from the last optimum if there is one.
  virtual void start(EdgeCosts costs) = 0;

  // Matches two more vertices. The duals are feasible throughout, so a caller may stop with a weaker bound.
  virtual void improve() = 0;

  void solve(EdgeCosts costs) {
    for (start(costs); !is_optimal();) improve();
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
