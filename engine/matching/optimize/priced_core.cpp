#include "engine/matching/optimize/priced_core.hpp"

#include <algorithm>
#include <utility>

#include "engine/runtime/answer.hpp"

namespace pinmatch::engine {

Wide Pricing::bound(Wide cost_step) const {
  const Wide unit = 2 * tariff.scale * cost_step;
  return (floor + problems::residue(-floor, unit)) / unit * cost_step;
}

std::vector<Wide> PricedCore::prices_under(const Tariff& tariff) const {
  std::vector<Wide> prices;
  prices.reserve(core_->graph.edges.size());
  for (const Edge& edge : core_->graph.edges) prices.push_back(core_->model->price(tariff, edge.original));
  return prices;
}

void PricedCore::suggest(std::vector<Wide> potentials, std::vector<Vertex> mates) {
  suggested_mates_ = std::move(mates);
  suggested_mates_.resize(potentials.size(), no_vertex);
  suggested_potentials_ = std::move(potentials);
}

void PricedCore::suggest(const Core& other, const Pricing& pricing) {
  suggest(plain_potentials(pricing.duals));
  for (const EdgeIndex index : pricing.matching)
    suggested_mates_[other.graph.edges[index].u] = other.graph.edges[index].v;
}

std::optional<Pricing> PricedCore::solve(const Tariff& tariff) {
  if (const Wide largest = core_->model->largest_price(tariff); !cheapest_ || largest > largest_price_) {
    largest_price_ = tariff.multipliers.empty() ? largest : 4 * largest;
    cheapest_.reset();
    cheapest_ = CheapestMatching::of(core_->graph, adjacency_, largest_price_, *run_, core_->exposure());
  }
  if (!suggested_mates_.empty())
    cheapest_->suggest(std::exchange(suggested_potentials_, {}), std::exchange(suggested_mates_, {}));
  const std::uint64_t before = cheapest_->steps();
  const bool is_possible = cheapest_->solve({{}, 1, prices_under(tariff)});
  steps_ += cheapest_->steps() - before + 2 * core_->graph.edges.size() + 128;
  if (!is_possible) return std::nullopt;
  return Pricing{
      tariff, cheapest_->duals(), cheapest_->matching(),
      cheapest_->total() + 2 * (tariff.scale * core_->fixed_cost - tariff.charge(core_->intervals))};
}

std::vector<Wide> PricedCore::reduced_costs(const Pricing& pricing) const {
  std::vector<Wide> costs = prices_under(pricing.tariff);
  Wide least = 0;
  for_each_reduced_cost(core_->graph, {{}, 1, costs}, pricing.duals, *run_,
                        [&](std::size_t index, Wide reduced) {
                          costs[index] = reduced;
                          least = std::min(least, reduced);
                        });
  check_duals(*core_, pricing.duals, least >= 0);
  return costs;
}

bool PricedCore::rules_out(const Pricing& pricing, Wide most_cost) const {
  if (pricing.slack(most_cost) >= 0) return false;
  reduced_costs(pricing);
  return true;
}

void check_duals(const Core& core, const Duals& duals, bool fit_all_edges) {
  bool are_valid =
      fit_all_edges && std::ranges::all_of(duals.sets.prices, [](Wide price) { return price >= 0; });
  Wide total = 0;
  const std::vector<std::int64_t> sizes = problems::sizes_of(duals.sets);
  for (std::size_t set = 0; set < sizes.size(); ++set) total -= duals.sets.prices[set] * (sizes[set] / 2);
  for (Vertex vertex = 0; vertex < core.graph.vertices; ++vertex) {
    total += duals.potentials[vertex];
    are_valid = are_valid && (core.is_optional[vertex] == 0 || duals.potentials[vertex] <= 0);
  }
  if (!are_valid || total != duals.total) insist({"the duals do not prove the bound"});
}

std::size_t tighten(Core& core, const Pricing& pricing, std::span<const Wide> reduced_costs, Wide most_cost) {
  const Wide slack = pricing.slack(most_cost);
  std::size_t changes = core.graph.edges.size();
  std::vector<bool> is_too_costly(reduced_costs.size());
  for (std::size_t index = 0; index < reduced_costs.size(); ++index)
    is_too_costly[index] = reduced_costs[index] > slack;
  erase_edges(core.graph, is_too_costly);
  changes -= core.graph.edges.size();
  for (Vertex vertex = 0; vertex < core.graph.vertices; ++vertex) {
    if (-pricing.duals.potentials[vertex] > slack) changes += std::exchange(core.is_optional[vertex], 0);
  }
  return changes;
}

}  // namespace pinmatch::engine
