// A lower bound on the price of every matching, in the form of a dual solution to Edmonds' linear program.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/matching/oracle/graph.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "pinmatch/match_certificate.hpp"
#include "problems/nested_sets.hpp"

namespace pinmatch::engine {

// All numbers are doubled, which makes them whole. The reduced cost of an edge is twice its price, less the
// potentials of its ends, plus the prices of the odd sets that have both ends. That of leaving an optional
// vertex out is its potential, negated. None is negative, and twice the price of a matching is at least
// `total` plus its reduced costs.
struct Duals {
  Wide total = 0;
  std::vector<Wide> potentials{};
  MatchCertificate::NestedSets sets{};
};

// The potentials, with each odd set's price charged to the edges that leave it. They are feasible without the
// sets.
std::vector<Wide> plain_potentials(const Duals& duals);

// Calls `visit` with the index and the reduced cost of each edge.
template <class Visit>
void for_each_reduced_cost(const Graph& graph, const EdgePrices& prices, const Duals& duals, Run& run,
                           Visit visit) {
  const problems::SharedPrices shared(duals.sets);
  ProgressPoll poll(run);
  for (std::size_t index = 0; index < graph.edges.size(); ++index) {
    const Edge& edge = graph.edges[index];
    visit(index,
          2 * prices[index] - duals.potentials[edge.u] - duals.potentials[edge.v] + shared(edge.u, edge.v));
    poll.step(2);
  }
}

// Marks the edges whose reduced cost is more than the slack. Returns whether any was new.
bool mark_too_costly(const Graph& graph, const EdgePrices& prices, const Duals& duals, Wide slack,
                     std::vector<bool>& marked, Run& run);

// Throws unless the duals' total is a lower bound. The caller has looked whether any edge's reduced cost is
// negative.
void check_duals(const Graph& graph, const Duals& duals, bool fit_all_edges);

}  // namespace pinmatch::engine
