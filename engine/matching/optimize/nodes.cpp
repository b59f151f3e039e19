#include "engine/matching/optimize/nodes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/matching/optimize/exchanges.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in steps. `scripts/bench quotas` shows the effect of these.
constexpr double first_exchange_steps = 4096;  // under the root's tariff, and so many for each edge
constexpr double later_exchange_steps = 4;     // for each of the ascent's
constexpr double exchange_steps_per_edge = 32;
constexpr double crossing_steps = 0x1p12;
constexpr double most_exchange_steps_per_edge = 2048;

// Returns whether that closes the node.
bool try_exchanges(const PricedCore& priced, const Pricing& pricing, double most_steps, NodeTask& task,
                   double& steps, Run& run) {
  if (!run.switches().enumerates && !priced.core().graph.edges.empty()) return false;
  Exchanges exchanges(priced, pricing, run);
  const bool has_all = exchanges.add_all(priced.reduced_costs(pricing), task.most_cost, most_steps);
  std::optional<Solution> best;
  const bool has_tried_all =
      exchanges.combine(task.most_cost, task.enough, has_all ? most_steps : most_steps / 8, best);
  task.keep(std::move(best), *priced.core().model);
  steps += static_cast<double>(exchanges.steps());
  return (has_all && has_tried_all) || task.is_done();
}

// Returns the best pricing, or nothing if the node is closed.
std::optional<Pricing> ascend(PricedCore& priced, Ascent& ascent, Pricing best, NodeTask& task) {
  const Core& core = priced.core();
  ascent.report(core, best);
  while (!ascent.has_converged()) {
    Pricing pricing = priced.solve(ascent.tariff()).value();
    task.keep(core.solution_of(pricing.matching), *core.model);
    if (task.is_done() || priced.rules_out(pricing, task.most_cost)) return std::nullopt;
    if (ascent.report(core, pricing)) best = std::move(pricing);
  }
  return best;
}

}  // namespace

void NodeTask::keep(std::optional<Solution> solution, const Model& model) {
  if (!solution || (best && best->cost <= solution->cost)) return;
  most_cost = std::min(most_cost, solution->cost - model.cost_step());
  best = std::move(solution);
}

void cross_mix(const PricedCore& priced, const Pricing& pricing, const Ascent& ascent, NodeTask& task,
               double& steps, Run& run) {
  Exchanges exchanges(priced, pricing, run);
  for (const auto& [share, edges] : ascent.mix())
    exchanges.add_differences(priced.core().edges_within(*edges));
  std::optional<Solution> best;
  const Model& model = *priced.core().model;
  exchanges.combine(task.best ? task.best->cost - model.cost_step() : model.most_cost(), task.enough,
                    crossing_steps, best);
  task.keep(std::move(best), model);
  steps += static_cast<double>(exchanges.steps());
}

double node_bytes(const Core& core) {
  return core_bytes(*core.model, core.graph.vertices, static_cast<double>(core.graph.edges.size())) +
         Exchanges::bytes(most_exchange_steps_per_edge * static_cast<double>(core.graph.edges.size()) +
                          first_exchange_steps);
}

std::optional<Split> examine_core(Core core, NodeTask& task, double& steps, Run& run) {
  const auto edges = static_cast<double>(core.graph.edges.size());
  steps += 1024 + 16 * edges;
  if (!core.shrink(run)) return std::nullopt;
  PricedCore priced(core, run);
  Ascent ascent(*core.model, *task.multipliers, task.radius, run);
  std::optional<Pricing> pricing = priced.solve(ascent.tariff());
  if (!pricing) return std::nullopt;
  task.keep(core.solution_of(pricing->matching), *core.model);
  if (task.is_done() || priced.rules_out(*pricing, task.most_cost) ||
      try_exchanges(priced, *pricing, first_exchange_steps + exchange_steps_per_edge * edges, task, steps,
                    run))
    return std::nullopt;

  pricing = ascend(priced, ascent, std::move(*pricing), task);
  const auto spent = static_cast<double>(priced.steps() + ascent.steps());
  steps += spent;
  if (!pricing) return std::nullopt;
  cross_mix(priced, *pricing, ascent, task, steps, run);
  if (task.is_done() || priced.rules_out(*pricing, task.most_cost) ||
      try_exchanges(
          priced, *pricing,
          first_exchange_steps + std::min(later_exchange_steps * spent, most_exchange_steps_per_edge * edges),
          task, steps, run))
    return std::nullopt;
  return choose_split(core, ascent, *pricing);
}

}  // namespace pinmatch::engine
