#include "engine/matching/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/fourier.hpp"
#include "engine/matching/digits.hpp"
#include "engine/matching/enumerate.hpp"
#include "engine/matching/trial.hpp"

namespace pinmatch::engine {
namespace {

struct Spectrum {
  WeightSet weights;
  double error_bound = 0;
  std::optional<SetShape> foreseen = std::nullopt;  // for a plan alone, instead of the weights
};

// The weights that shrinking leaves possible.
struct Candidates {
  Wide lightest;
  Wide step;
  Wide count;

  Spectrum foresee(double size) const {
    return {{}, 0, SetShape{step * (count - 1), step, std::clamp(size, 1.0, static_cast<double>(count))}};
  }
};

// Any of the `count` weights in the range could be attained and yet missed, so each gets its part of the
// error. (Summing over just those that were left out would understate it.) With none left out, the result is
// certain.
Spectrum by_determinants(const Problem& block, Workload workload, Candidates candidates, double error,
                         Run& run) {
  const auto count = static_cast<double>(candidates.count);
  const Plan plan = make_plan(std::move(workload), error / count, run.tuning().decision_prime_bits, run);
  const Run::Reservation reservation(run, 17 * plan.grid.points,
                                     "A spectrum over " + rough_number(count) + " possible weights");
  const Crew crew = commit_to(plan, run);
  if (run.plans_only()) return candidates.foresee(count);

  std::vector<bool> attained(static_cast<std::size_t>(candidates.count));
  const auto is_complete = [&] {
    return std::find(attained.begin(), attained.end(), false) == attained.end();
  };
  for (int trial = 0; trial < plan.trials && !is_complete(); ++trial) {
    run.begin(trial == 0 ? "finding the spectrum" : "confirming", Trial::work(plan, crew), true);
    Trial(block, plan, crew, run).find_support([&](std::uint64_t index) { attained.at(index) = true; });
  }
  return {marked_weights(attained, candidates.lightest, candidates.step),
          is_complete() ? 0 : std::min(error, plan.error_bound * count)};
}

std::optional<Spectrum> by_enumeration(const Problem& block, double rival_operations, Run& run) {
  // Repeats are removed whenever the list has doubled. Growing it takes three times its size.
  const double most_weights = run.free_bytes() / (3 * sizeof(Wide));
  std::size_t tidy_at = 1024;
  WeightSet weights;
  const auto collect = [&](Wide weight, std::span<const ArcIndex>) {
    weights.push_back(weight);
    if (weights.size() == tidy_at && tidy_at <= (1U << 16U)) {
      sort_distinct(weights, run);
      tidy_at = 2 * weights.size() + 1024;
    }
    return static_cast<double>(weights.size()) < most_weights;
  };
  if (!enumerate_matchings(block, rival_operations, collect, run)) return std::nullopt;
  sort_distinct(weights, run);
  return Spectrum{std::move(weights)};
}

// The same, unless a plan alone is wanted and the listing is long.
std::optional<Spectrum> plan_or_enumerate(const Problem& block, Candidates candidates,
                                          double rival_operations, Run& run) {
  if (!run.plans_only()) return by_enumeration(block, rival_operations, run);
  const EnumerationSize size = estimate_enumeration(block, run);
  const double scalar_steps = 4 * size.steps + 4 * size.matchings * std::log2(2 + size.matchings);
  if (scalar_steps < slight_scalar_steps) return by_enumeration(block, rival_operations, run);
  const double bytes = 3 * sizeof(Wide) * size.matchings;
  if (size.steps > enumeration_budget(rival_operations) || bytes > run.free_bytes()) return std::nullopt;
  foresee_scalar_work(scalar_steps, bytes, run);
  return candidates.foresee(size.matchings);
}

// Small stand-ins for few distinct weights: a mixed-radix number that holds how often each is used.
class Surrogates {
 public:
  explicit Surrogates(const Problem& block) : digits_(find_digits(block)), pairs_(block.pairs()) {
    if (digits_.empty()) return;
    // The most plentiful weight stands as 0; its count follows from the others.
    spare_ = static_cast<std::size_t>(
        std::max_element(digits_.begin(), digits_.end(), [](Digit a, Digit b) { return a.most < b.most; }) -
        digits_.begin());
    range_ = 1;
    for (std::size_t i = 0; i < digits_.size() && range_ <= max_points; ++i) {
      values_.push_back(i == spare_ ? 0 : static_cast<std::int64_t>(range_));
      if (i != spare_) range_ *= static_cast<double>(digits_[i].most + 1);
    }
  }

  double range() const { return range_ <= max_points ? range_ : std::numeric_limits<double>::infinity(); }
  Problem apply(const Problem& block, Run& run) const { return relabelled(block, digits_, values_, run); }

  Wide true_weight(Wide surrogate) const {
    Wide weight = pairs_ * digits_[spare_].weight;
    for (std::size_t i = 0; i < digits_.size(); ++i) {
      if (i == spare_) continue;
      weight +=
          surrogate / values_[i] % (digits_[i].most + 1) * (Wide{digits_[i].weight} - digits_[spare_].weight);
    }
    return weight;
  }

 private:
  std::vector<Digit> digits_;
  Wide pairs_;
  std::size_t spare_ = 0;
  std::vector<std::int64_t> values_;
  double range_ = std::numeric_limits<double>::infinity();
};

Spectrum block_spectrum(const Problem& block, double error, Run& run) {
  const bool shortcuts = run.tuning().shortcuts;
  if (shortcuts && block.vertices <= 8) {
    if (std::optional<Spectrum> spectrum = by_enumeration(block, 0x1p18, run)) return *spectrum;
  }
  Candidates candidates{};
  Grid grid;
  {
    const Adjacency adjacency(block, run);
    const std::vector<std::int64_t> weights = values_of(block);
    const Lattice lattice = find_lattice(block, adjacency, weights, run);
    if (lattice.step == 0) return {{lattice.base}};
    const Extremes range = find_extremes(block, adjacency, weights, lattice, std::nullopt, run);
    candidates = {range.lightest, lattice.step, (range.heaviest - range.lightest) / lattice.step + 1};
    if (candidates.count == 1) return {{range.lightest}};
    const bool is_sane = static_cast<double>(candidates.count) <= max_points;
    const Wide length =
        is_sane ? algebra::fourier_length(static_cast<std::uint64_t>(candidates.count)) : candidates.count;
    grid = weight_grid(block, lattice, length, range.lightest, run);
  }

  const bool is_wide = shortcuts && grid.points > wide_range;
  if (is_wide) {
    const Surrogates surrogates(block);
    if (3 * surrogates.range() < grid.points) {
      const Run::Reservation copy = reserve_copy(block, run);
      Spectrum spectrum = block_spectrum(surrogates.apply(block, run), error, run);
      if (spectrum.foreseen) return candidates.foresee(spectrum.foreseen->size);
      for (Wide& weight : spectrum.weights) weight = surrogates.true_weight(weight);
      sort_distinct(spectrum.weights, run);
      return spectrum;
    }
  }
  Workload workload(block, std::move(grid), Storage::envelope_or_sparse, run);
  if (is_wide) {
    if (std::optional<Spectrum> spectrum =
            plan_or_enumerate(block, candidates, workload.least_operations(), run))
      return *spectrum;
  }
  return by_determinants(block, std::move(workload), candidates, error, run);
}

}  // namespace

double add_block_spectra(std::span<const Problem> blocks, double error, SumTree& sums, Run& run) {
  double error_bound = 0;
  for (const Problem& block : blocks) {
    // A block has a perfect matching, so finding no weight at all is only bad luck.
    Spectrum spectrum;
    while (spectrum.weights.empty() && !spectrum.foreseen)
      spectrum = block_spectrum(block, error / static_cast<double>(blocks.size()), run);
    error_bound += spectrum.error_bound;
    spectrum.foreseen ? sums.foresee(*spectrum.foreseen) : sums.add(std::move(spectrum.weights));
    run.advance(0);
  }
  return std::min(error, error_bound);
}

}  // namespace pinmatch::engine
