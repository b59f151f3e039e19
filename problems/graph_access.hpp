// The parts of a graph that pinmatch's own layers may reach, and its users may not.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "pinmatch/multigraph.hpp"

namespace pinmatch::detail {

// A cost as it was given, where the graph has it rounded: digits * base^exponent, in the base of its unit.
struct GivenCost {
  std::uint32_t edge;
  std::int32_t exponent;
  std::int64_t digits;
};

struct GraphAccess {
  // By ascending edge.
  static std::span<const GivenCost> given_costs(const Multigraph& graph) {
    return graph.given_costs_ ? std::span(*graph.given_costs_) : std::span<const GivenCost>();
  }

  // After Multigraph::set_costs().
  static void set_given_costs(Multigraph& graph, std::vector<GivenCost> costs) {
    if (!costs.empty()) graph.given_costs_ = std::make_shared<const std::vector<GivenCost>>(std::move(costs));
  }

  // Their ends must be in range.
  static void set_edges(Multigraph& graph, std::vector<Multigraph::Edge> edges) {
    graph.edges_ = std::move(edges);
  }
};

}  // namespace pinmatch::detail
