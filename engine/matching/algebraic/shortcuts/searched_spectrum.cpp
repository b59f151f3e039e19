#include "engine/matching/algebraic/shortcuts/searched_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "engine/matching/model/prune.hpp"
#include "engine/matching/primal/weight_sweep.hpp"
#include "engine/matching/tree/exact_search.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. To measure these again, time `match --spectrum` with each method on complete bipartite graphs of 30
// to 100 pairs, with weights below 100 and below 10,000.
constexpr double first_steps_per_edge = 32;  // for each band
constexpr double least_first_steps = 0x1p14;
constexpr double most_share_of_ends = 0.5;  // of the whole determinants
// A spectrum's operations are slower than a decision's, so the sweep gets more steps for each.
constexpr double operations_per_sweep_step = operations_per_search_step / 3;
constexpr double most_first_rounds = 1024;
constexpr double most_steps_per_weight = 1024;
constexpr double steps_per_question = 0x1p17;
constexpr double most_swept_weights = 0x1p30;

double first_steps(const Model& block) {
  return least_first_steps + first_steps_per_edge * static_cast<double>(block.edges.size());
}

// What is left to find near one end.
struct EndGraph {
  std::vector<Model> blocks;
  Wide fixed_weight;
  double size;  // the points times the edges and the vertices, as a measure of its determinants
};

double size_of(const Model& block, double points) {
  return points * static_cast<double>(block.edges.size()) * block.vertices;
}

std::optional<EndGraph> end_graph(const WeightSweep& sweep, const std::vector<bool>& attained, int sign,
                                  Wide step, Run& run) {
  // The missing weight in this half that is furthest from the end.
  const auto half = attained.begin() + static_cast<std::ptrdiff_t>(attained.size() / 2);
  const std::ptrdiff_t index =
      sign > 0 ? std::find(std::reverse_iterator(half), attained.rend(), false).base() - 1 - attained.begin()
               : std::find(half, attained.end(), false) - attained.begin();
  if (index < 0 || index == std::ssize(attained)) return std::nullopt;
  Model near = sweep.near_end(sign, sweep.lightest() + step * index);
  ask_for_weight(near, 0);
  Proof unrecorded;
  prune(near, Pruning::thorough, unrecorded, run);
  EndGraph graph{split_into_blocks(near), near.rows.front().fixed, 0};
  for (const Model& block : graph.blocks) {
    const SpectrumChoice choice = choose_spectrum(block, run);
    if (choice.known.empty()) graph.size += size_of(block, choice.grid.points);
  }
  return graph;
}

}  // namespace

std::optional<Spectrum> search_around_determinants(const Model& block, Wide step, double operations,
                                                   double error, Run& run) {
  const Reservation copies(run.memory(), 2 * model_bytes(block), "The graph");
  WeightSweep sweep(block, step, run);
  const double whole = size_of(block, static_cast<double>(sweep.count()));
  // Weights that are still missing by then are likely to be gaps.
  const double most_steps =
      most_first_rounds * first_steps(block) + most_steps_per_weight * static_cast<double>(sweep.count());
  double spent = 0;
  for (double steps = first_steps(block);
       spent * operations_per_sweep_step < operations && spent < most_steps; steps *= 2) {
    spent += sweep.run_round(steps);
    std::vector<bool> attained = sweep.attained();
    std::vector<EndGraph> ends;
    double share = 0;
    for (const int sign : {1, -1}) {
      if (std::optional<EndGraph> end = end_graph(sweep, attained, sign, step, run))
        share += ends.emplace_back(std::move(*end)).size / whole;
    }
    if (share > most_share_of_ends ||
        (share * operations > spent * operations_per_sweep_step && spent < most_steps))
      continue;
    bool is_certain = true;
    for (const EndGraph& end : ends) {
      SumTree sums(run);
      is_certain = add_block_spectra(end.blocks, Method::algebraic, error / 2, sums, run) == 0 && is_certain;
      for (const Wide weight : end.blocks.empty() ? WeightSet{0} : sums.all_sums())
        attained[static_cast<std::size_t>((end.fixed_weight + weight - sweep.lightest()) / step)] = true;
    }
    const bool is_complete = std::find(attained.begin(), attained.end(), false) == attained.end();
    run.memory().require_bytes(sizeof(Wide) * static_cast<double>(attained.size()), "The spectrum");
    return Spectrum{marked_weights(attained, sweep.lightest(), step), is_complete || is_certain ? 0 : error};
  }
  return std::nullopt;
}

Spectrum search_whole_spectrum(const Model& block, Candidates candidates, Run& run) {
  const double count = to_double(candidates.count);
  const bool is_vast = count > most_swept_weights;
  if (std::optional<WeightSet> weights = enumerate_weights(block, is_vast ? HUGE_VAL : 64 * count, run))
    return {std::move(*weights)};
  if (is_vast) throw Declined("The spectrum has more weights than fit the memory limit.");

  const Reservation copies(run.memory(), 2 * model_bytes(block), "The graph");
  WeightSweep sweep(block, candidates.step, run);
  run.memory().require_bytes(sizeof(Wide) * static_cast<double>(sweep.count()), "The spectrum");
  std::vector<bool> attained = sweep.attained();
  const auto missing = [&] {
    return static_cast<double>(std::count(attained.begin(), attained.end(), false));
  };
  for (double steps = first_steps(block), spent = 0; spent < steps_per_question * missing(); steps *= 2) {
    spent += sweep.run_round(steps);
    attained = sweep.attained();
    // Where most weights are missing, listing all matchings may be the shorter way.
    if (std::optional<WeightSet> weights = enumerate_weights(block, missing() > count / 2 ? spent : 0, run))
      return {std::move(*weights)};
  }
  for (std::size_t index = 0; index < attained.size(); ++index) {
    if (attained[index]) continue;
    Model question = block;
    ask_for_weight(question, sweep.lightest() + candidates.step * index);
    std::string method;
    Proof unrecorded;
    attained[index] = ExactSearch(std::move(question), method, unrecorded, run).solve().found;
  }
  return {marked_weights(attained, sweep.lightest(), candidates.step)};
}

}  // namespace pinmatch::engine
