#include "engine/matching/relax/relaxation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pinmatch::engine {
namespace {

// Tuning, with an objective. `scripts/bench quotas` shows the effect of these.
constexpr double step_growth = 3;             // after at least half of the expected gain
constexpr double step_shrinkage = 0.8;        // after a loss
constexpr double accuracy = 0.05;             // of the bound, in steps of cost
constexpr double least_relative_gain = 1e-9;  // of a typical cost
constexpr double cost_precision = 0x1p16;
constexpr int most_widenings = 160;  // by a factor of 4, which is enough for an excess of 1 in 2^64

// Tuning, without one. `scripts/bench matching` shows the effect of these, near and past the boundary.
constexpr double direction_precision = 0x1p24;  // rounding then turns a direction by far less than 1/n
constexpr std::size_t most_corners = 256;       // each costs more than the one before
constexpr std::size_t least_share_dropped = 8;  // an eighth of the edges

constexpr double least_excess = 1e-6;  // in whole numbers; a matching's is 0 or at least 1

std::size_t bundle_capacity(const Model& model) {
  return 24 + 2 * std::min(model.rows.size(), model.has_objective() ? SIZE_MAX : most_corners);
}

}  // namespace

Relaxation::Relaxation(Subproblem& subproblem, const WarmStart& start, Run& run)
    : subproblem_(&subproblem),
      run_(&run),
      poll_(run),
      is_exact_(model().is_exact() && !model().mate.empty()),
      radius_(start.radius) {
  trial_.resize(model().rows.size());
  for (std::uint32_t row = 0; row < trial_.size(); ++row) {
    if (model().rows[row].is_open()) continue;
    priced_rows_.push_back(row);
    if (model().has_objective()) trial_[row] = start.multipliers[row];
  }
  if (!is_exact_) return;
  add_to_master(edges_of(model(), model().mate));
  seek_nearest_point();
}

Multipliers Relaxation::rounded_trial() const {
  if (model().has_objective()) return round_multipliers(model(), trial_, cost_precision);
  if (priced_rows_.size() != 1) return round_multipliers(model(), trial_, direction_precision);
  const double only = trial_[priced_rows_.front()];
  return only_row(model(), priced_rows_.front(), only > 0 ? 1 : only < 0 ? -1 : 0);
}

void Relaxation::add_to_master(std::span<const EdgeIndex> matching) {
  const std::vector<Wide> sums = sums_of(model(), matching);
  const Wide cost = cost_of(model(), matching);
  const auto in_units = [&](std::size_t place, Wide sum) {
    return to_double(sum - origins_[place]) / to_double(model().entries_of(priced_rows_[place]).typical);
  };
  if (!master_) {
    first_cost_ = cost;
    std::vector<Master::Range> ranges;
    for (const std::uint32_t index : priced_rows_) {
      const Row& row = model().rows[index];
      const bool is_low = !row.has_most || (row.has_least && 2 * sums[index] < row.least + row.most);
      origins_.push_back(is_low ? row.least : row.most);
      ranges.push_back({row.has_least ? in_units(ranges.size(), row.least) : -HUGE_VAL,
                        row.has_most ? in_units(ranges.size(), row.most) : HUGE_VAL});
    }
    master_.emplace(ranges, bundle_capacity(model()));
  }
  Master::Point column(priced_rows_.size());
  for (std::size_t place = 0; place < column.size(); ++place)
    column[place] = in_units(place, sums[priced_rows_[place]]);
  const double distance = std::inner_product(column.begin(), column.end(), column.begin(), 0.0);
  const std::size_t number = master_->add_matching(to_double(cost - first_cost_), std::move(column));
  if (!is_exact_) {
    matchings_.resize(master_->matchings());
    matchings_[number].resize(matching.size());
    std::ranges::transform(matching, matchings_[number].begin(),
                           [&](EdgeIndex index) { return model().edges[index].original; });
  } else if (model().has_colours() && distance < nearest_distance_) {
    nearest_distance_ = distance;
    nearest_.assign(matching.begin(), matching.end());
  }
}

void Relaxation::solve_master() {
  Master::Point centre(priced_rows_.size());
  for (std::size_t place = 0; place < centre.size() && model().has_objective(); ++place)
    centre[place] = best_multipliers_[priced_rows_[place]];
  master_->solve(centre, step_, poll_);
  for (std::size_t place = 0; place < centre.size(); ++place)
    trial_[priced_rows_[place]] = master_->multipliers()[place];
}

bool Relaxation::is_mix_within_ranges() const {
  for (std::size_t place = 0; place < priced_rows_.size(); ++place) {
    const double unit = to_double(model().entries_of(priced_rows_[place]).typical);
    if (std::abs(master_->excess(place)) * unit > least_excess) return false;
  }
  return true;
}

// The next multipliers point from the ranges to the nearest mix, and their spread is 1.
void Relaxation::seek_nearest_point() {
  step_ = 1;
  solve_master();
  const double distance = std::inner_product(trial_.begin(), trial_.end(), trial_.begin(), 0.0);
  has_converged_ = !(distance < distance_) || distance == 0 || is_mix_within_ranges() ||
                   master_->free_variables() > most_corners;
  distance_ = distance;
  if (distance == 0) return;
  const auto [least, most] = std::ranges::minmax(trial_);
  const double spread = std::max(most, 0.0) - std::min(least, 0.0);
  for (double& multiplier : trial_) multiplier /= spread;
}

// A serious step moves the centre to better multipliers, and a null step only adds their matching.
void Relaxation::ascend(double value, bool is_best) {
  if (step_ == 0) {
    step_ = radius_;
    solve_master();
    double largest = 0;
    for (std::size_t place = 0; place < priced_rows_.size(); ++place)
      largest = std::max(largest, std::abs(master_->excess(place)));
    if (largest > 0) step_ = radius_ / largest;
  } else if (best_value_ > -HUGE_VAL) {
    // Where rounding spoils the expected gain, a row of gains still shows that the step is short.
    const bool is_short = 2 * (value - best_value_) >= expected_value_ - best_value_ || gains_in_a_row_ > 3;
    step_ *= !is_best ? step_shrinkage : is_short ? step_growth : 1;
  }
  gains_in_a_row_ = is_best ? gains_in_a_row_ + 1 : 0;
  if (is_best) best_value_ = value;
  rounds_without_gain_ = is_best ? 0 : rounds_without_gain_ + 1;
  const Magnitude& costs = model().objective.costs;
  const double tolerance =
      std::max(accuracy * to_double(costs.step), least_relative_gain * to_double(costs.typical));
  // While the mix breaks a row, a small gain shows only that the step is short.
  bool is_flat = true;
  for (int widenings = 0; widenings <= most_widenings; ++widenings, step_ *= 4) {
    solve_master();
    expected_value_ = master_->bound_under(master_->multipliers());
    is_flat = !(expected_value_ - best_value_ > tolerance);
    if (!is_flat || is_mix_within_ranges()) break;
  }
  // Any multipliers give a valid bound, so it may end early, and the search then goes on from there.
  const std::ptrdiff_t patience = 16 + 4 * std::ssize(priced_rows_);
  has_converged_ = is_flat || rounds_without_gain_ > patience || ++rounds_ > 16 * patience;
}

bool Relaxation::improve(Incumbent& incumbent) {
  std::optional<DualBound> bound = subproblem_->solve(rounded_trial());
  if (!bound) return false;
  incumbent.offer(model(), bound->matching);
  if (!priced_rows_.empty()) add_to_master(bound->matching);
  const Wide scale = bound->multipliers.scale;
  const bool is_last = priced_rows_.empty() || (scale == 0 && model().has_objective());
  const double value =
      scale == 0 ? -HUGE_VAL : to_double(bound->value - 2 * scale * first_cost_) / to_double(2 * scale);
  const bool is_best =
      !best_ || (model().has_objective() ? value > best_value_ : bound->value > best_->value);
  if (is_best || bound->slack(incumbent.cutoff) < 0) {
    best_ = std::move(bound);
    best_multipliers_ = trial_;
  }
  if (is_last || best_->slack(incumbent.cutoff) < 0) {
    has_converged_ = true;
  } else {
    model().has_objective() ? ascend(value, is_best) : seek_nearest_point();
  }
  return true;
}

bool Relaxation::solve(Incumbent& incumbent, double most_steps) {
  while (!best_ || (!has_converged_ && steps() < most_steps)) {
    if (!improve(incumbent) || incumbent.is_done()) return false;
  }
  if (rules_out(model(), *best_, incumbent.cutoff, *run_)) return false;
  if (!is_exact_ || model().has_colours()) return true;
  // A target lies on one side of the mates' weight, so only the extreme on that side could refute it. The
  // other guides better if it is nearer.
  const Wide excess =
      sums_of(model(), edges_of(model(), model().mate)).front() - model().rows.front().target();
  if (best_->slack(0) <= 2 * std::max(excess, -excess)) return true;
  DualBound other = subproblem_->solve(only_row(model(), 0, -best_->multipliers.of_rows.front())).value();
  incumbent.offer(model(), other.matching);
  if (other.value > best_->value) best_ = std::move(other);
  return !incumbent.is_done();
}

void Relaxation::forget_bounds() {
  best_.reset();
  best_value_ = -HUGE_VAL;
  distance_ = HUGE_VAL;
  rounds_ = 0;
  trial_ = best_multipliers_;
  has_converged_ = false;
}

std::vector<Relaxation::Part> Relaxation::mix() const {
  constexpr double least_share = 1e-7;
  std::vector<Part> parts;
  for (std::size_t number = 0; number < matchings_.size(); ++number) {
    if (master_->share(number) > least_share) parts.push_back({master_->share(number), &matchings_[number]});
  }
  return parts;
}

std::vector<double> Relaxation::shares() const {
  std::vector<double> shares(model().edges.size());
  for (const auto& [share, edges] : mix()) {
    for (const EdgeIndex index : edges_within(model(), *edges)) shares[index] += share;
  }
  return shares;
}

// With an objective, the multipliers have grown so large that they refute the model without the costs.
// Smaller ones in about the same proportions mostly do too, and the matchings so far show which are hopeless.
DualBound Relaxation::simple_refutation(const std::function<DualBound(Multipliers)>& solve) const {
  constexpr int most_tries = 4;
  constexpr int largest_readable = 10'000;
  std::vector<Wide> large = best_->multipliers.of_rows;
  // If the colours' counts are all known, so is their total, and the least of their multipliers may be 0.
  const std::span of_colours = std::span(large).first(model().colours);
  if (model().has_colours() && !model().rows[model().colours - 1].is_open() && model().is_perfect()) {
    const Wide least = std::ranges::min(of_colours);
    for (Wide& multiplier : of_colours) multiplier -= least;
  }
  double largest = 1;
  for (const Wide multiplier : large) largest = std::max(largest, std::abs(to_double(multiplier)));
  if (largest == 1 && best_->multipliers.scale == 0 && large == best_->multipliers.of_rows) return *best_;
  // Past the readable ones it takes long strides, since smaller numbers are still easier to check.
  for (Wide top = 1, tries = 0; to_double(top) <= largest;
       top += tries < most_tries && top < largest_readable ? 1 + top / 8 : 15 * top) {
    Multipliers small;
    for (const Wide multiplier : large)
      small.of_rows.push_back(
          static_cast<Wide>(std::round(to_double(multiplier) * to_double(top) / largest)));
    Master::Point direction;
    for (const std::uint32_t row : priced_rows_)
      direction.push_back(to_double(small.of_rows[row] * model().entries_of(row).typical));
    if (!master_->separates(direction)) continue;
    if (DualBound bound = solve(std::move(small)); bound.slack(0) < 0) return bound;
    top *= 6;
    ++tries;
  }
  return best_->multipliers.scale == 0 ? *best_ : solve({0, std::move(large)});
}

double relaxation_bytes(const Model& frame, double vertices) {
  if (frame.rows.empty()) return 0;
  const auto rows = static_cast<double>(frame.rows.size());
  const double each = 16 * rows + 256 + 4 * vertices;
  return 512 * rows + static_cast<double>(bundle_capacity(frame)) * each;
}

bool fix_by_reduced_cost(Model& model, const DualBound& bound, Proof& proof, Run& run) {
  std::vector<bool> marked(model.edges.size());
  mark_too_costly(model, price_edges(model, bound.multipliers), bound.duals, bound.slack(0), marked, run);
  const auto count = static_cast<std::size_t>(std::count(marked.begin(), marked.end(), true));
  if (count * least_share_dropped <= marked.size()) return false;
  proof.add_prices(model, bound.multipliers, bound.duals);
  erase_edges(model, marked);
  return model.narrowed = true;
}

}  // namespace pinmatch::engine
