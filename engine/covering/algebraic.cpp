// The paper's route: the reduction to exact matching, the engine, and the way back.
#include <algorithm>

#include "engine/answer.hpp"
#include "engine/covering/methods.hpp"
#include "engine/matching/plan.hpp"
#include "engine/matching/solver.hpp"
#include "reductions/covering_to_matching.hpp"

namespace pinmatch::engine {
namespace {

using reductions::EdgeSet;

// Shrinking can rescue a plan, but a graph that takes long to build is not built on that hope.
void decline_if_hopeless(const Covering& covering, double edges, const Run& run) {
  if (edges < 0x1p20 || covering.groups().size() == 1) return;
  std::vector<Quota> quotas;
  for (const Covering::Group& group : covering.groups()) {
    quotas.push_back({group.count, group.count, group.count, covering.agents() - group.count, {}});
  }
  const auto n = static_cast<double>(covering.agents());
  const double band = std::min(n, edges / n);
  const std::vector<double> orders = colour_orders(quotas);
  const double points = count_points(orders);
  const double in_lanes = points * (n * band * band / 3 + edges);
  const double by_pencils = points / *std::max_element(orders.begin(), orders.end()) * 7 * n * n * n / 3;
  run.require_operations(std::min(in_lanes, by_pencils), describe_plan(points, static_cast<std::size_t>(n)));
}

CoveringOutcome reduce_and_solve(const Covering& covering, Run& run) {
  const double edges = reductions::count_edges(covering, EdgeSet::within_slack);
  decline_if_hopeless(covering, edges, run);
  const double graph_bytes = 2 * sizeof(Multigraph::Edge) * edges;
  const Run::Reservation reservation(
      run, graph_bytes + problem_bytes(2 * static_cast<double>(covering.agents()), edges),
      "The graph of " + rough_number(edges) + " edges");
  if (edges > Multigraph::max_edges) {
    throw Declined("The graph would have " + rough_number(edges) + " edges, past the limit of " +
                   std::to_string(Multigraph::max_edges) + ".");
  }

  run.begin("building the graph", edges);
  Pulse pulse(run);
  const auto [graph, digits] = reductions::covering_to_matching(
      covering, EdgeSet::within_slack,
      [&](double added) { pulse.step(static_cast<std::size_t>(added) + 1, added); });
  const Outcome outcome = solve_problem(colour_problem(graph, digits, run), Effort::economical, run);
  if (outcome.found) {
    if (!run.wants_witness()) return CoveringOutcome::yes({});
    return CoveringOutcome::yes(
        reductions::matching_to_schedule(covering, graph, {outcome.witness.begin(), outcome.witness.end()}));
  }
  return CoveringOutcome::no(
      std::string("The first and second slots cannot be paired so that every agent has its gap: ") +
          (outcome.error_bound > 0
               ? "the coefficient that counts such pairings was zero in every random trial."
               : "counting the pairs that each frequency can have rules it out."),
      outcome.error_bound);
}

}  // namespace

CoveringOutcome solve_algebraically(const Covering& covering, Run& run) {
  if (covering.groups().size() == 1) return reduce_and_solve(covering, run);
  return with_advice(
      "The cost grows with the product of the numbers of agents per frequency. Rounding some frequencies up "
      "to "
      "equal others helps, and a schedule found that way fits the original too.",
      [&] { return reduce_and_solve(covering, run); });
}

}  // namespace pinmatch::engine
