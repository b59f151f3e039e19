// The cheapest b-matching of a whole bipartite graph. The flow is solved on a core of cheap edges, and those
// with negative reduced costs join it until there is none (column generation). Each round is at most one pass
// over the graph, and ordinary graphs need a few; the number of edges that a round may add keeps doubling.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/matching/relax/flow_problem.hpp"

namespace pinmatch::engine {

struct Flow {
  Matching edges;  // ascending
  std::vector<std::int64_t> amounts;
  std::vector<Wide> potentials;  // by vertex; they have been checked against all edges

  // If not, then unless there is a size, no other flow leaves the vertices less short of their lower ends.
  bool is_feasible = true;
};

Flow cheapest_flow(const FlowProblem& problem, Run& run);

}  // namespace pinmatch::engine
