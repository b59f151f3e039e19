// Passes over all edges of the user's graph, which pick the few that a core needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/model/formulation.hpp"
#include "engine/matching/relax/subproblem.hpp"

namespace pinmatch::engine {

// For each vertex, its edges of least cost less these potentials: so many in all, shared among the colours'
// rows. Ties are broken at random.
std::vector<std::uint32_t> cheap_edges(const Formulation& formulation, std::span<const Wide> potentials,
                                       std::size_t for_each_vertex, Run& run);

// For a bipartite graph. Gives each vertex of one side the largest potential that its edges to `known`
// vertices allow.
void fit_side(const Formulation& formulation, bool is_left, const std::vector<bool>& known,
              std::vector<Wide>& potentials, Run& run);

// For each vertex, up to so many of its edges whose reduced costs are negative, those with the least.
std::vector<std::uint32_t> violated_edges(const Formulation& formulation, const DualBound& bound,
                                          std::size_t for_each_vertex, Run& run);

struct RatedEdge {
  Wide reduced_cost;
  std::uint32_t edge;
};

// All whose reduced cost is at most so much.
std::vector<RatedEdge> edges_within_slack(const Formulation& formulation, const DualBound& bound, Wide slack,
                                          Run& run);

}  // namespace pinmatch::engine
