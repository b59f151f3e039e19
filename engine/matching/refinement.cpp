// Rounded costs must not decide which matching is best, or show in its total.
#include <algorithm>
#include <cmath>

#include "engine/matching/chooser.hpp"
#include "problems/finer_costs.hpp"
#include "problems/given_costs.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

using problems::FinerCosts;
using problems::Wide;

// Solves again in finer units for as long as that leaves fewer edges. A limit on the run ends it, and the
// bound is then the first one.
void refine(GoalResult& result, const Multigraph& graph, const Goal& goal, int sign, Run& run) {
  GoalResult best = result;
  std::optional<FinerCosts> finer;
  while (best.optimal && best.tolerance > 0) {
    FinerCosts next = problems::with_finer_costs(graph, best.matching, sign, finer ? &finer->edges : nullptr);
    if (finer && next.edges.size() == finer->edges.size()) break;
    finer = std::move(next);
    GoalResult found;
    try {
      choose_and_solve(finer->graph, goal, found, run);
    } catch (const Stopped& stopped) {
      found.reason = stopped.what();
    }
    for (std::size_t& edge : found.matching) edge = finer->edges[edge];
    if (!found.optimal) {
      result.matching = std::move(best.matching);
      result.optimal = false;
      result.reason = std::move(found.reason);
      return;
    }
    best = std::move(found);
  }
  result = std::move(best);
  // A rounding past the unit says that costs lost their digits past the eighteenth when they were read.
  if (graph.cost_unit().rounding <= graph.real_cost(1)) return;
  for (const std::size_t edge : result.matching) result.tolerance += 1e-17 * std::abs(graph.given_cost(edge));
}

}  // namespace

void see_past_rounding(GoalResult& result, const Multigraph& graph, const Goal& goal, Run& run) {
  if (!result.cost ||
      !problems::is_too_coarse(graph, result.matching, goal.size == Goal::Size::any, result.tolerance))
    return;
  const int sign = goal.objective == Goal::Objective::minimize ? 1 : -1;
  const Wide safe_bound =
      result.bound.value() -
      sign * static_cast<Wide>(std::clamp(std::ceil(result.tolerance / graph.real_cost(1)), 1.0, 0x1p100));
  if (result.optimal && !detail::GraphAccess::given_costs(graph).empty())
    refine(result, graph, goal, sign, run);
  if (result.optimal && !problems::is_slight(result.tolerance, graph, result.matching)) {
    result.optimal = false;
    result.reason =
        "The costs differ too much in size to be added in 64 bits. To forbid a pair, leave it out or give it "
        "the cost inf, instead of a huge number.";
  }
  result.cost = problems::given_cost_of(graph, result.matching);
  result.bound = result.optimal ? result.cost : safe_bound;
}

}  // namespace pinmatch::engine
