// The cheapest b-matching of a whole bipartite graph. The flow is solved on a core of cheap edges, and those
// with negative reduced costs join it until there is none (column generation). Each round is one pass over
// the graph, and ordinary graphs need a few; the edges that a round may add double, so none needs more than
// O(log m).
//
// Where one side is far larger, the other side's potentials are first estimated from a sample of it, which is
// solved in the same way. Most of the larger side then takes its cheapest edge, and is never moved.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/matching/oracle/graph.hpp"
#include "problems/capacities.hpp"

namespace pinmatch::engine {

struct FlowProblem {
  const Multigraph* graph;
  std::vector<problems::Ends> ranges;                 // by vertex
  std::function<std::int64_t(std::size_t)> capacity;  // by edge

  // An edge's cost is the graph's times the first, plus the second. Each is 1, 0 or -1, and one is 0.
  int per_cost = 0;
  int per_pair = 0;

  std::optional<std::int64_t> size{};
};

struct Flow {
  Matching edges;  // ascending
  std::vector<std::int64_t> amounts;
  std::vector<Wide> potentials;  // by vertex; they have been checked against all edges

  // If not, then unless there is a size, no other flow leaves the vertices less short of their lower ends.
  bool is_feasible = true;
};

Flow cheapest_flow(const FlowProblem& problem, Run& run);

}  // namespace pinmatch::engine
