#include "engine/matching/algebraic/shortcuts/block_spectrum.hpp"

#include <algorithm>
#include <utility>

#include "algebra/fourier.hpp"
#include "engine/matching/algebraic/shortcuts/searched_spectrum.hpp"
#include "engine/matching/algebraic/trial.hpp"
#include "engine/matching/primal/enumerate.hpp"
#include "engine/matching/relax/extremes.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. To measure these again, time `match --spectrum` on a graph of many small blocks, and on a dense one
// with three weights that lie far apart.
constexpr Vertex most_vertices_enumerated = 8;  // at most 105 ways to pair them, which costs less than a plan
constexpr double operations_per_plan = 0x1p18;  // what that enumeration has to beat
constexpr double least_operations_for_search = 0x1p26;  // its first round takes some milliseconds
constexpr double search_operations_per_edge = 0x1p15;   // and makes a graph for each band
constexpr double least_surrogate_gain = 3;  // their range is a loose bound, and they cost a second presolve

// With no candidate left out, the result is certain.
Spectrum by_determinants(const Model& block, Workload workload, Candidates candidates, double error,
                         Run& run) {
  const SpectrumPlan planned(std::move(workload), candidates, error, run);
  const Plan& plan = planned.plan;
  const ExecutionPlan execution = commit_to(plan, run);
  std::vector<bool> attained(static_cast<std::size_t>(candidates.count));
  const auto is_complete = [&] {
    return std::find(attained.begin(), attained.end(), false) == attained.end();
  };
  for (int trial = 0; trial < plan.trials && !is_complete(); ++trial) {
    run.progress().begin(trial == 0 ? Phase::finding_spectrum : Phase::confirming,
                         Trial::work(plan, execution), true);
    Trial(block, plan, execution, run, trial == 0).find_support([&](std::uint64_t index) {
      attained.at(index) = true;
    });
  }
  return {marked_weights(attained, candidates.lightest, candidates.step),
          is_complete() ? 0 : std::min(error, plan.error_bound * static_cast<double>(candidates.count))};
}

Spectrum block_spectrum(const Model& block, Method method, double error, Run& run) {
  SpectrumChoice choice = choose_spectrum(block, run);
  if (!choice.known.empty()) return {std::move(choice.known)};
  if (choice.surrogates) {
    const Reservation copy = reserve_copy(block, run);
    Spectrum spectrum = block_spectrum(choice.surrogates->apply(block, run), method, error, run);
    return {choice.surrogates->true_weights(std::move(spectrum.weights), run), spectrum.error_bound};
  }
  if (method == Method::search) return search_whole_spectrum(block, choice.candidates, run);
  Workload workload(block, std::move(choice.grid), Storage::envelope_or_sparse, run);
  if (choice.tries_enumeration) {
    if (std::optional<WeightSet> weights =
            enumerate_weights(block, enumeration_budget(workload.least_operations()), run))
      return {std::move(*weights)};
  }
  if (method == Method::automatic &&
      workload.least_operations() >
          least_operations_for_search +
              search_operations_per_edge * static_cast<double>(block.edges.size()) &&
      run.memory().admits(sizeof(Wide) * to_double(choice.candidates.count))) {
    try {
      if (auto spectrum = search_around_determinants(block, choice.candidates.step,
                                                     workload.least_operations(), error, run))
        return std::move(*spectrum);
    } catch (const Declined&) {
      run.forget_plan();  // the determinants of the whole may fit all the same, or else say why not
    }
  }
  return by_determinants(block, std::move(workload), choice.candidates, error, run);
}

}  // namespace

// Any candidate could be attained and yet missed, so each gets its part of the error. Summing over just those
// that were left out would understate it.
SpectrumPlan::SpectrumPlan(Workload workload, Candidates candidates, double error, Run& run)
    : plan(make_plan(std::move(workload), error / static_cast<double>(candidates.count),
                     run.switches().decision_prime_bits, run)),
      values(run.memory(), 17 * plan.grid.points,
             "A spectrum over " + rough_number(static_cast<double>(candidates.count)) + " possible weights") {
}

std::optional<WeightSet> enumerate_weights(const Model& block, double most_steps, Run& run) {
  // Repeats are removed whenever the list has doubled. Growing it takes three times its size.
  constexpr double bytes_each = 3 * sizeof(Wide);
  constexpr std::size_t least_list = 1024;        // so that tidying is rare while the list is short
  constexpr std::size_t most_tidied = 1U << 16U;  // a list that gets this long has few repeats
  std::size_t tidy_at = least_list;
  WeightSet weights;
  const auto collect = [&](Wide weight, std::span<const EdgeIndex>) {
    weights.push_back(weight);
    if (weights.size() == tidy_at && tidy_at <= most_tidied) {
      sort_distinct(weights, run);
      tidy_at = 2 * weights.size() + least_list;
    }
    return run.memory().admits(bytes_each * static_cast<double>(weights.size() + 1));
  };
  if (!Enumerator(block, run).list(most_steps, collect)) return std::nullopt;
  sort_distinct(weights, run);
  return weights;
}

SpectrumChoice choose_spectrum(const Model& block, Run& run) {
  const bool shortcuts = run.switches().shortcuts;
  if (shortcuts && block.vertices <= most_vertices_enumerated) {
    if (std::optional<WeightSet> weights =
            enumerate_weights(block, enumeration_budget(operations_per_plan), run))
      return {std::move(*weights)};
  }
  const Adjacency adjacency(block, run);
  const Lattice lattice = find_lattice(block, SpanningForest(block, adjacency, run),
                                       price_edges(block, only_row(block, 0, 1)), run);
  if (lattice.step == 0) return {{lattice.base}};
  const Extremes range = find_extremes(block, adjacency, 0, lattice, std::nullopt, run);
  const Wide count = (range.heaviest - range.lightest) / lattice.step + 1;
  if (count == 1) return {{range.lightest}};

  const Wide length = static_cast<double>(count) <= max_points
                          ? algebra::fourier_length(static_cast<std::uint64_t>(count))
                          : count;
  SpectrumChoice choice{.grid = weight_grid(block, lattice, length, range.lightest, run),
                        .candidates = {range.lightest, lattice.step, count}};
  if (!shortcuts || choice.grid.points <= wide_range) return choice;
  choice.tries_enumeration = true;
  if (Surrogates surrogates(block); least_surrogate_gain * surrogates.range() < choice.grid.points)
    choice.surrogates = std::move(surrogates);
  return choice;
}

double add_block_spectra(std::span<const Model> blocks, Method method, double error, SumTree& sums,
                         Run& run) {
  // A block whose spectrum is complete might have missed a weight too, so all that took determinants count.
  double error_bound = 0;
  bool is_certain = true;
  const double each = error / static_cast<double>(std::max<std::size_t>(1, blocks.size()));
  for (const Model& block : blocks) {
    const std::uint64_t trials = run.trials();
    // A block has a perfect matching, so finding no weight at all is only bad luck.
    Spectrum spectrum;
    while (spectrum.weights.empty()) spectrum = block_spectrum(block, method, each, run);
    is_certain = is_certain && spectrum.error_bound == 0;
    error_bound += spectrum.error_bound == 0 && run.trials() > trials ? each : spectrum.error_bound;
    sums.add(std::move(spectrum.weights));
    run.progress().advance(0);
  }
  return is_certain ? 0 : std::min(error, error_bound);
}

}  // namespace pinmatch::engine
