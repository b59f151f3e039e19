// Rounded costs must not decide which matching is best, or show in its total.
#include <algorithm>
#include <cmath>

#include "engine/matching/chooser.hpp"
#include "problems/finer_costs.hpp"
#include "problems/given_costs.hpp"
#include "problems/goals.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

using problems::FinerCosts;
using problems::Wide;

// Solves again in finer units for as long as that leaves fewer edges. A limit on the run ends it, and the
// bound is then the first one.
void refine(GoalResult& result, const Multigraph& graph, const Goal& goal, int sign, std::int64_t most_pairs,
            Run& run) {
  GoalResult best = result;
  std::optional<FinerCosts> finer;
  while (best.optimal && best.tolerance > 0) {
    FinerCosts next = problems::with_finer_costs(graph, {best.matching, best.amounts, most_pairs}, sign,
                                                 finer ? &finer->edges : nullptr);
    if (finer && next.edges.size() == finer->edges.size()) break;
    finer = std::move(next);
    Goal rest = goal;
    if (goal.capacities.per_edge.size() > 1) {
      rest.capacities.per_edge.clear();
      for (const std::size_t edge : finer->edges)
        rest.capacities.per_edge.push_back(goal.capacities.per_edge[edge]);
    }
    GoalResult found;
    try {
      choose_and_solve(finer->graph, rest, found, run);
    } catch (const Stopped& stopped) {
      found.reason = stopped.what();
    }
    for (std::size_t& edge : found.matching) edge = finer->edges[edge];
    if (!found.optimal) {
      result.matching = std::move(best.matching);
      result.amounts = std::move(best.amounts);
      result.optimal = false;
      result.reason = std::move(found.reason);
      return;
    }
    best = std::move(found);
  }
  result = std::move(best);
  // A rounding past the unit says that costs lost their digits past the eighteenth when they were read.
  if (graph.cost_unit().rounding <= graph.real_cost(1)) return;
  for (std::size_t place = 0; place < result.matching.size(); ++place)
    result.tolerance += 1e-17 * std::abs(graph.given_cost(result.matching[place])) *
                        static_cast<double>(problems::amount_at(result.amounts, place));
}

}  // namespace

void see_past_rounding(GoalResult& result, const Multigraph& graph, const Goal& goal, Run& run) {
  constexpr std::int64_t most_pairs_refined = std::int64_t{1} << 56U;  // so that 128 bits hold their costs
  if (!result.cost || result.tolerance == 0) return;
  const bool has_capacities = problems::has_ranges(goal.capacities);
  const std::int64_t pairs =
      has_capacities ? problems::Remainder({graph, goal}).most_pairs() : problems::most_edges(graph);
  if (!problems::is_too_coarse(graph, {result.matching, result.amounts, pairs},
                               has_capacities || goal.size == Goal::Size::any, result.tolerance))
    return;
  const int sign = goal.objective == Goal::Objective::minimize ? 1 : -1;
  const Wide safe_bound =
      result.bound.value() -
      sign * static_cast<Wide>(std::clamp(std::ceil(result.tolerance / graph.real_cost(1)), 1.0, 0x1p100));
  if (result.optimal && !detail::GraphAccess::given_costs(graph).empty() && pairs < most_pairs_refined)
    refine(result, graph, goal, sign, pairs, run);
  if (result.optimal && !problems::is_slight(result.tolerance, graph, result.matching, result.amounts)) {
    result.optimal = false;
    result.reason =
        "The costs differ too much in size to be added in 64 bits. To forbid a pair, leave it out or give it "
        "the cost inf, instead of a huge number.";
  }
  result.cost = problems::given_cost_of(graph, result.matching, result.amounts);
  result.bound = result.optimal ? result.cost : safe_bound;
}

}  // namespace pinmatch::engine
