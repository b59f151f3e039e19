#include "engine/matching/blocks.hpp"

#include <algorithm>
#include <cmath>

#include "engine/matching/layout.hpp"
#include "engine/matching/prune.hpp"
#include "engine/matching/spectrum.hpp"
#include "engine/matching/sumset.hpp"

namespace pinmatch::engine {
namespace {

double width_of(const Quota& quota) { return static_cast<double>(quota.below + quota.above + 1); }

// Colour counts as one weight: a mixed-radix number with a digit for each colour but the one of widest range.
// Within the quotas' bounds, only the target's counts have the target's weight.
struct WeightView {
  std::vector<std::int64_t> weights;  // by colour
  double range = 1;                   // of the weights of perfect matchings

  explicit WeightView(const Problem& problem) : weights(problem.quotas.size()) {
    const auto is_narrower = [](const Quota& a, const Quota& b) { return width_of(a) < width_of(b); };
    const Quota& widest = *std::max_element(problem.quotas.begin(), problem.quotas.end(), is_narrower);
    for (std::size_t colour = 0; colour < weights.size() && range <= max_points; ++colour) {
      const Quota& quota = problem.quotas[colour];
      if (problem.by_colour && (&quota == &widest || width_of(quota) == 1)) continue;
      weights[colour] = static_cast<std::int64_t>(range);
      range *= width_of(quota);
    }
  }

  Problem apply(Problem problem, Run& run) const {
    if (!problem.by_colour) return problem;
    Wide target = 0;
    for (std::size_t colour = 0; colour < weights.size(); ++colour)
      target += problem.quotas[colour].target * weights[colour];
    for (Arc& arc : problem.arcs) arc.value = weights[static_cast<std::size_t>(arc.value)];
    sort_arcs(problem, run);
    problem.by_colour = false;
    problem.quotas = {weight_quota(target)};
    return problem;
  }

  // For parts with so many pairs. Each has its share of the range, and matrices that are at worst dense and
  // at best as thin as the whole. Combining them takes a few transforms over the whole range at each level of
  // the tree.
  double operations_apart(double parts, double pairs_each, double pairs, WholeCost whole) const {
    const double per_point =
        std::min(std::pow(pairs_each + 8, 3) / 3, whole.per_determinant * pairs_each / pairs);
    return range * (per_point + 400 * std::log2(2 * parts)) + 1e4 * parts;
  }
};

// For a weight problem and its blocks.
Outcome solve_apart(const Problem& problem, std::vector<Problem> blocks, double error, Run& run) {
  std::optional<std::vector<Wide>> parts;
  double error_bound = 0;
  {
    SumTree sums(run);
    error_bound = add_block_spectra(blocks, error, sums, run);
    parts = sums.split(problem.quotas.front().target);
  }
  if (!parts) {
    return Outcome::no("The graph falls into " + std::to_string(blocks.size()) +
                           " independent blocks, and no choice of their matchings meets the goal.",
                       error_bound);
  }
  Outcome outcome = Outcome::yes(problem.taken);
  for (std::size_t i = 0; i < blocks.size() && run.wants_witness(); ++i) {
    blocks[i].quotas = {weight_quota((*parts)[i])};
    const std::vector<std::uint32_t> edges = solve_feasible(std::move(blocks[i]), run);
    outcome.witness.insert(outcome.witness.end(), edges.begin(), edges.end());
  }
  return outcome;
}

// Keeps the arcs within runs of `pairs` matched pairs.
Problem cut_into_pieces(Problem problem, std::span<const Vertex> order, std::size_t pairs) {
  std::vector<std::size_t> piece(problem.vertices);
  for (std::size_t rank = 0; rank < order.size(); ++rank)
    piece[order[rank]] = piece[problem.mate[order[rank]]] = rank / pairs;
  std::erase_if(problem.arcs, [&](const Arc& arc) { return piece[arc.u] != piece[arc.v]; });
  return problem;
}

}  // namespace

std::optional<Outcome> solve_by_blocks(const Problem& problem, WholeCost whole, Run& run) {
  const std::vector<std::size_t> sizes = block_sizes(problem);
  if (sizes.size() == 1) return std::nullopt;
  const WeightView view(problem);
  const auto largest = static_cast<double>(*std::max_element(sizes.begin(), sizes.end())) / 2;
  const double cost = view.operations_apart(static_cast<double>(sizes.size()), largest,
                                            static_cast<double>(problem.pairs()), whole);
  // Vast weights may have few sums, whatever their range.
  const bool is_wide = !problem.by_colour && view.range > wide_range;
  if (!is_wide && (view.range > max_points || cost > whole.operations)) return std::nullopt;
  try {
    const Run::Reservation copies = reserve_copy(problem, run);
    const Problem weighted = view.apply(problem, run);
    return solve_apart(weighted, split_into_blocks(weighted), run.options().error, run);
  } catch (const Declined&) {
    return std::nullopt;  // spectra need memory in proportion to their range, which the grid does not
  }
}

std::optional<Outcome> solve_by_pieces(const Problem& problem, WholeCost whole, double least, double most,
                                       Run& run) {
  const WeightView view(problem);
  const auto pairs = static_cast<double>(problem.pairs());
  std::vector<Vertex> order;
  for (std::size_t size = 16; size < problem.pairs() && view.range <= max_points; size *= 4) {
    const std::size_t piece = std::min(size, (problem.pairs() + 1) / 2);
    const auto each = static_cast<double>(piece);
    const double cost = view.operations_apart(pairs / each, each, pairs, whole) + 1e5 * pairs / each +
                        100 * static_cast<double>(problem.arcs.size());
    if (cost > most * whole.operations) break;
    if (cost <= least * whole.operations) continue;
    try {
      const Run::Reservation copies = reserve_copy(problem, run);
      if (order.empty()) order = banded_order(problem, run);
      Problem cut = view.apply(cut_into_pieces(problem, order, piece), run);
      prune(cut, run);
      std::vector<Problem> blocks = split_into_blocks(cut);
      if (blocks.size() < 2) continue;
      if (Outcome outcome = solve_apart(cut, std::move(blocks), 0.5, run); outcome.found) return outcome;
    } catch (const Declined&) {
      break;
    }
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
