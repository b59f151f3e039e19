// A lower bound on the cost of every perfect matching, in the form of a dual solution to Edmonds' linear
// program.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/presolve/problem.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "pinmatch/match_certificate.hpp"
#include "problems/nested_sets.hpp"

namespace pinmatch::engine {

// All numbers are doubled, which makes them whole. The reduced cost of an edge is twice its cost, less the
// potentials of its ends, plus the prices of the odd sets that have both ends. None is negative, and twice
// the cost of a perfect matching is at least `total` plus its reduced costs.
struct Duals {
  Wide total = 0;
  std::vector<Wide> potentials{};
  MatchCertificate::NestedSets sets{};
};

// The potentials, with each odd set's price charged to the edges that leave it. They are feasible without the
// sets.
std::vector<Wide> plain_potentials(const Duals& duals);

// An edge costs `sign` times its entry of `values`. A sign of -1 turns the cheapest into the dearest.
struct EdgeCosts {
  std::span<const std::int64_t> values;
  int sign = 1;
  std::span<const Wide> wide_values{};  // in their place, unless empty

  Wide operator[](std::size_t edge) const {
    if (!wide_values.empty()) return wide_values[edge];
    return sign < 0 ? -Wide{values[edge]} : Wide{values[edge]};
  }
};

// Calls `visit` with the index and the reduced cost of each edge.
template <class Visit>
void for_each_reduced_cost(const Problem& problem, EdgeCosts costs, const Duals& duals, Run& run,
                           Visit visit) {
  const problems::SharedPrices shared(duals.sets);
  ProgressPoll poll(run);
  for (std::size_t index = 0; index < problem.edges.size(); ++index) {
    const Edge& edge = problem.edges[index];
    visit(index,
          2 * costs[index] - duals.potentials[edge.u] - duals.potentials[edge.v] + shared(edge.u, edge.v));
    poll.step(2);
  }
}

// Marks the edges that are in no perfect matching of at most this cost. Returns whether any was new.
bool mark_too_costly(const Problem& problem, EdgeCosts costs, const Duals& duals, Wide most,
                     std::vector<bool>& marked, Run& run);

}  // namespace pinmatch::engine
