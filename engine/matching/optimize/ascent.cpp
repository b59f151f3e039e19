#include "engine/matching/optimize/ascent.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench quotas` shows the effect of these.
constexpr double box_growth = 2;              // after a gain at the box's edge
constexpr double box_shrinkage = 0.8;         // after a loss
constexpr double accuracy = 0.05;             // of the bound, in steps of cost
constexpr double least_relative_gain = 1e-9;  // floating point sees no less

}  // namespace

Ascent::Ascent(const Model& model, std::vector<double> start, double radius, Run& run)
    : model_(&model),
      poll_(run),
      cost_unit_(to_double(model.largest_cost())),
      centre_(std::move(start)),
      trial_(centre_),
      radius_(radius) {}

Tariff Ascent::tariff() const {
  std::vector<double> multipliers = trial_;
  for (std::size_t row = 0; row < trial_.size(); ++row)
    multipliers[row] /= to_double(model_->largest_in(row));
  return model_->tariff_of(multipliers);
}

void Ascent::add_to_master(const Core& core, const Pricing& pricing) {
  const Wide cost = core.fixed_cost + core.cost_of(pricing.matching);
  const std::vector<Wide> sums = core.sums_of(pricing.matching);
  const auto in_units = [&](std::size_t row, Wide sum) {
    return to_double(sum - first_sums_[row]) / to_double(model_->largest_in(row));
  };
  std::size_t number = 0;
  if (master_) {
    std::vector<double> column;
    for (std::size_t row = 0; row < sums.size(); ++row) column.push_back(in_units(row, sums[row]));
    number = master_->add_matching(to_double(cost - first_cost_) / cost_unit_, std::move(column));
  } else {
    first_cost_ = cost;
    first_sums_ = sums;
    intervals_ = core.intervals;
    std::vector<Master::Bounds> bounds;
    for (std::size_t row = 0; row < sums.size(); ++row)
      bounds.push_back({in_units(row, intervals_[row].least), in_units(row, intervals_[row].most)});
    master_.emplace(bounds);
  }
  matchings_.resize(master_->matchings());
  matchings_[number].clear();
  for (const EdgeIndex index : pricing.matching)
    matchings_[number].push_back(core.graph.edges[index].original);
}

bool Ascent::is_held_by_box() const {
  for (std::size_t row = 0; row < centre_.size(); ++row) {
    const double excess = master_->excess(row);
    if ((excess > 1e-9 && intervals_[row].has_most) || (excess < -1e-9 && intervals_[row].has_least))
      return true;
  }
  return false;
}

void Ascent::find_next() {
  std::vector<Master::Bounds> boxes;
  for (std::size_t row = 0; row < centre_.size(); ++row) {
    // An open end must not be charged for.
    const Master::Bounds& box = boxes.emplace_back(Master::Bounds{
        intervals_[row].has_least ? centre_[row] - radius_ : std::max(0.0, centre_[row] - radius_),
        intervals_[row].has_most ? centre_[row] + radius_ : std::min(0.0, centre_[row] + radius_)});
    master_->set_box(row, {box.lower / cost_unit_, box.upper / cost_unit_});
  }
  master_->solve(poll_);
  for (std::size_t row = 0; row < centre_.size(); ++row) {
    const double multiplier = master_->multiplier(row) * cost_unit_;
    trial_[row] =
        std::isfinite(multiplier) ? std::clamp(multiplier, boxes[row].lower, boxes[row].upper) : centre_[row];
  }
}

bool Ascent::report(const Core& core, const Pricing& pricing) {
  const bool was_held = master_ && is_held_by_box();
  add_to_master(core, pricing);
  const Wide scale = pricing.tariff.scale;
  const double bound =
      scale == 0 ? -HUGE_VAL : to_double(pricing.floor - 2 * scale * first_cost_) / to_double(2 * scale);
  const bool is_best = bound > best_;
  if (is_best) {
    best_ = bound;
    centre_ = trial_;
    reports_without_gain_ = 0;
  }
  radius_ *= !is_best ? box_shrinkage : was_held ? box_growth : 1;
  // Without an objective, any gain at all refutes the goal.
  const double tolerance = model_->sign() == 0 ? 1e-9
                                               : std::max(accuracy * to_double(model_->cost_step()),
                                                          least_relative_gain * cost_unit_);
  const auto is_flat = [&] { return !(master_->value() * cost_unit_ - best_ > tolerance); };
  find_next();
  for (int widenings = 0; is_flat() && is_held_by_box() && widenings < 16; ++widenings) {
    radius_ *= 4;
    find_next();
  }
  has_converged_ = is_flat() || scale == 0 || ++reports_without_gain_ > 16 + 4 * std::ssize(centre_);
  return is_best;
}

void Ascent::forget_bounds() {
  best_ = -HUGE_VAL;
  trial_ = centre_;
  has_converged_ = false;
}

std::vector<Ascent::Part> Ascent::mix() const {
  std::vector<Part> parts;
  for (std::size_t number = 0; number < matchings_.size(); ++number) {
    if (master_->share(number) > 1e-7) parts.push_back({master_->share(number), &matchings_[number]});
  }
  return parts;
}

}  // namespace pinmatch::engine
