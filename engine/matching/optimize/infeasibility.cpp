#include "engine/matching/optimize/infeasibility.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pinmatch::engine {

namespace {

// For a pricing of the whole graph whose scale is 0 and whose slack is negative.
MatchCertificate certificate_of(const Model& model, const Pricing& pricing) {
  const auto doubled = [&](std::uint32_t row) {
    return row == Model::no_row ? 0 : 2 * pricing.tariff.multipliers[row];
  };
  MatchCertificate::Step step{MatchCertificate::Kind::prices,
                              {},
                              doubled(model.weight_row()),
                              {},
                              pricing.duals.potentials,
                              pricing.duals.sets,
                              0,
                              doubled(model.size_row())};
  std::vector<bool> is_present(model.colour_rows());
  for (std::uint32_t edge = 0; edge < model.graph().edges().size(); ++edge) {
    if (model.colour_row(edge) != Model::no_row) is_present[model.colour_row(edge)] = true;
  }
  for (std::uint32_t row = 0; row < model.colour_rows(); ++row) {
    const Interval& interval = model.intervals()[row];
    if (interval.has_least && (!is_present[row] || interval.least > problems::most_edges(model.graph())))
      return {{{MatchCertificate::Kind::size}}};
    if (is_present[row] && doubled(row) != 0) step.colour_prices[model.colour_of_row(row)] = doubled(row);
  }
  // If only one side must be matched, the verifier knows that from the size. So its potentials become a price
  // of every edge.
  const auto vertices = static_cast<Vertex>(step.potentials.size());
  if (model.left() > 0 && model.left() < vertices &&
      model.is_optional(0) != model.is_optional(model.left())) {
    const auto side = model.is_optional(0) ? std::span(step.potentials).subspan(model.left())
                                           : std::span(step.potentials).first(model.left());
    step.edge_price = -std::ranges::max(side);
    for (Wide& potential : side) potential += step.edge_price;
  }
  return {{std::move(step)}};
}

}  // namespace

// The multipliers have grown so large that they refute the goal without the costs. Smaller ones in about the
// same proportions mostly do too, and they price fewer rows.
MatchCertificate certify_infeasibility(const Model& model, Root& root) {
  std::vector<Wide> multipliers = root.pricing().tariff.multipliers;
  if (const std::uint32_t row = model.weight_row(); row != Model::no_row) {
    const Wide reach = model.largest_in(row) * problems::most_edges(model.graph());
    const Interval& weights = model.intervals()[row];
    if (weights.least > reach || weights.most < -reach) {
      multipliers.assign(multipliers.size(), 0);
      multipliers[row] = weights.least > reach ? -1 : 1;
    }
  }
  double largest = 1;
  for (const Wide multiplier : multipliers) largest = std::max(largest, std::abs(to_double(multiplier)));
  for (const double top : {1.0, 0x1p6, 0x1p24}) {
    Tariff smaller{0, {}};
    for (const Wide multiplier : multipliers)
      smaller.multipliers.push_back(std::llround(to_double(multiplier) * std::min(1.0, top / largest)));
    if (const Pricing pricing = root.price(smaller); pricing.slack(0) < 0)
      return certificate_of(model, pricing);
  }
  return certificate_of(model, root.price({0, multipliers}));
}

}  // namespace pinmatch::engine
