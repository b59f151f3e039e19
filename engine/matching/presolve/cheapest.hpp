// The cheapest perfect matching of a bipartite or general graph, with its duals, in exact integers.
//
//   auto cheapest = CheapestMatching::of(problem, adjacency, largest_cost, run);
//   cheapest->solve(costs);
//   use(cheapest->matching(), cheapest->duals());
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/presolve/duals.hpp"

namespace pinmatch::engine {

// For a graph whose matchings need not be perfect. The potential of a vertex that may stay unmatched is never
// positive, and leaving it out has that much reduced cost.
struct Exposure {
  Vertex left;                                // vertices, if it is bipartite
  std::span<const std::uint8_t> is_optional;  // by vertex
};

class CheapestMatching {
 public:
  // No cost will be further than `largest_cost` from 0.
  static std::unique_ptr<CheapestMatching> of(const Problem& problem, const Adjacency& adjacency,
                                              Wide largest_cost, Run& run,
                                              std::optional<Exposure> exposure = {});
  static Wide largest_of(std::span<const std::int64_t> costs);

  CheapestMatching() = default;
  CheapestMatching(const CheapestMatching&) = delete;
  CheapestMatching& operator=(const CheapestMatching&) = delete;
  virtual ~CheapestMatching() = default;

  // Takes new costs, and starts from the last optimum if there is one.
  virtual void start(EdgeCosts costs) = 0;

  // Stands in for the last optimum. The potentials are as plain_potentials() gives them, and the mate of a
  // vertex may be no_vertex. Neither has to suit this graph.
  virtual void suggest(std::span<const Wide> potentials, std::span<const Vertex> mates) = 0;

  // Settles one or two more vertices, or returns false if no matching covers those that it must. The duals
  // are feasible throughout, so a caller may stop with a weaker bound.
  virtual bool improve() = 0;

  bool solve(EdgeCosts costs) {
    for (start(costs); !is_optimal();) {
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
