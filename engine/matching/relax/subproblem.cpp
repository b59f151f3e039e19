#include "engine/matching/relax/subproblem.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {
namespace {

template <class Visit>
void check_reduced_costs(const Model& model, const DualBound& bound, Run& run, Visit visit) {
  Wide least = 0;
  for_each_reduced_cost(model, price_edges(model, bound.multipliers), bound.duals, run,
                        [&](std::size_t /*edge*/, Wide reduced) {
                          visit(reduced);
                          least = std::min(least, reduced);
                        });
  check_duals(model, bound.duals, least >= 0);
}

}  // namespace

Wide DualBound::lower_bound(Wide cost_step) const {
  const Wide unit = 2 * multipliers.scale * cost_step;
  return (value + problems::residue(-value, unit)) / unit * cost_step;
}

void Subproblem::suggest(std::vector<Wide> potentials, std::vector<Vertex> mates) {
  suggested_mates_ = std::move(mates);
  suggested_mates_.resize(potentials.size(), no_vertex);
  suggested_potentials_ = std::move(potentials);
}

std::optional<DualBound> Subproblem::solve(Multipliers multipliers) {
  const EdgePrices prices = price_edges(*model_, multipliers);
  if (!cheapest_ || !cheapest_->admits(prices.largest)) {
    cheapest_.reset();
    cheapest_ = CheapestMatching::of(*model_, *adjacency_, prices.largest, *run_);
  }
  if (!suggested_mates_.empty())
    cheapest_->suggest(std::exchange(suggested_potentials_, {}), std::exchange(suggested_mates_, {}));
  const std::uint64_t before = cheapest_->steps();
  const bool is_possible = cheapest_->solve(prices);
  steps_ += cheapest_->steps() - before + 2 * model_->edges.size() + 128;
  if (!is_possible) return std::nullopt;
  const Wide constant = multipliers.scale * model_->fixed_cost - price_of_ranges(*model_, multipliers);
  return DualBound{std::move(multipliers), cheapest_->duals(), cheapest_->matching(),
                   cheapest_->total() + 2 * constant};
}

std::vector<Wide> reduced_costs(const Model& model, const DualBound& bound, Run& run) {
  std::vector<Wide> costs;
  costs.reserve(model.edges.size());
  check_reduced_costs(model, bound, run, [&](Wide reduced) { costs.push_back(reduced); });
  return costs;
}

bool rules_out(const Model& model, const DualBound& bound, Wide cutoff, Run& run) {
  if (bound.slack(cutoff) >= 0) return false;
  check_reduced_costs(model, bound, run, [](Wide /*reduced*/) {});
  return true;
}

}  // namespace pinmatch::engine
