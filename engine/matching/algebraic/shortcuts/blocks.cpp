#include "engine/matching/algebraic/shortcuts/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/matching/algebraic/layout.hpp"
#include "engine/matching/algebraic/shortcuts/block_spectrum.hpp"
#include "engine/matching/algebraic/shortcuts/sumset.hpp"
#include "engine/matching/model/prune.hpp"
#include "engine/matching/primal/enumerate.hpp"
#include "engine/runtime/elementary.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. Costs are scalar work expressed in field operations. To measure one again, profile `match --stats`
// on a graph of many blocks, and divide that step's time by the time of one operation in the plan.
constexpr double operations_per_sum = 400;        // for one weight, at one level of the SumTree
constexpr double operations_per_block = 1e4;      // to bound it and lay it out
constexpr double operations_per_witness = 1e5;    // of a small piece
constexpr double operations_per_cut_edge = 100;   // to prune the graph again after cutting
constexpr std::size_t smallest_piece = 16;        // in pairs; smaller ones attain few weights
constexpr std::size_t piece_growth = 4;           // the last try then outweighs all before it
constexpr double counting_steps_per_edge = 1024;  // enough for a complete block of six pairs

double width_of(const Row& row) { return static_cast<double>(row.below + row.above + 1); }

// Colour counts as one weight: a mixed-radix number with a digit for each colour but the one of widest range.
// Within the rows' bounds, only the target's counts have the target's weight.
struct WeightView {
  std::vector<std::int64_t> weights;  // by colour
  double range = 1;                   // of the weights of perfect matchings

  explicit WeightView(const Model& model) : weights(model.rows.size()) {
    const auto is_narrower = [](const Row& a, const Row& b) { return width_of(a) < width_of(b); };
    const Row& widest = *std::max_element(model.rows.begin(), model.rows.end(), is_narrower);
    for (std::size_t colour = 0; colour < weights.size() && range <= max_points; ++colour) {
      const Row& row = model.rows[colour];
      if (model.has_colours() && (&row == &widest || width_of(row) == 1)) continue;
      weights[colour] = static_cast<std::int64_t>(range);
      range *= width_of(row);
    }
  }

  Model apply(Model model, Run& run) const {
    if (!model.has_colours()) return model;
    Wide target = 0;
    for (std::size_t colour = 0; colour < weights.size(); ++colour)
      target += model.rows[colour].target() * weights[colour];
    for (Edge& edge : model.edges) edge.weight = weights[std::exchange(edge.colour, 0)];
    sort_edges(model, run);
    ask_for_weight(model, target);
    return model;
  }

  // For parts with so many pairs. Each has its share of the range, and matrices that are at worst dense and
  // at best as thin as the whole. Combining them takes a few transforms over the whole range at each level of
  // the tree.
  double operations_apart(double parts, double pairs_each, double pairs, WholeCost whole) const {
    const double per_point =
        std::min(std::pow(pairs_each + 8, 3) / 3, whole.per_determinant * pairs_each / pairs);
    return range * (per_point + operations_per_sum * std::log2(2 * parts)) + operations_per_block * parts;
  }
};

// The logarithm of the number of its perfect matchings, or if they are not few, of a bound from the choices
// of each vertex among the later ones.
double most_matching_bits(const Model& block, Run& run) {
  double matchings = 0;
  const auto count = [&](Wide /*weight*/, std::span<const EdgeIndex> /*edges*/) { return ++matchings > 0; };
  if (Enumerator(block, run).list(counting_steps_per_edge * static_cast<double>(block.edges.size()), count))
    return binary_log(matchings);
  std::vector<std::uint32_t> choices(block.vertices);
  for (const Edge& edge : block.edges) ++choices[edge.u];
  double bits = 0;
  for (const std::uint32_t each : choices) bits += each > 1 ? binary_log(each) : 0;
  return bits;
}

double operations_by_range(const Model& model, WholeCost whole) {
  const std::vector<std::size_t> sizes = block_sizes(model);
  const WeightView view(model);
  if (sizes.size() == 1 || view.range > max_points) return HUGE_VAL;
  const auto largest = static_cast<double>(*std::max_element(sizes.begin(), sizes.end())) / 2;
  return view.operations_apart(static_cast<double>(sizes.size()), largest, static_cast<double>(model.pairs()),
                               whole);
}

// For a model with one weight, and its blocks.
Outcome solve_apart(const Model& model, std::vector<Model> blocks, double error, BlockSolver solve_block,
                    Run& run) {
  std::optional<std::vector<Wide>> parts;
  double error_bound = 0;
  {
    SumTree sums(run);
    error_bound = add_block_spectra(blocks, Method::algebraic, error, sums, run);
    parts = sums.split(model.rows.front().target());
  }
  if (!parts) {
    return Outcome::no("The graph falls into " + std::to_string(blocks.size()) +
                           " independent blocks, and no choice of their matchings meets the goal.",
                       error_bound);
  }
  Outcome outcome = Outcome::yes(model.taken);
  for (std::size_t i = 0; i < blocks.size() && run.wants_witness(); ++i) {
    ask_for_weight(blocks[i], (*parts)[i]);
    const std::vector<std::uint32_t> edges = solve_block(std::move(blocks[i]), run);
    outcome.witness.insert(outcome.witness.end(), edges.begin(), edges.end());
  }
  return outcome;
}

// Keeps the edges within runs of `pairs` matched pairs.
Model cut_into_pieces(Model model, std::span<const Vertex> order, std::size_t pairs) {
  std::vector<std::size_t> piece(model.vertices);
  for (std::size_t rank = 0; rank < order.size(); ++rank)
    piece[order[rank]] = piece[model.mate[order[rank]]] = rank / pairs;
  std::erase_if(model.edges, [&](const Edge& edge) { return piece[edge.u] != piece[edge.v]; });
  return model;
}

}  // namespace

double operations_by_blocks(const Model& model, WholeCost whole, Run& run) {
  const double by_range = operations_by_range(model, whole);
  if (model.has_colours() || block_sizes(model).size() == 1) return by_range;
  // However vast the weights, a block has no more of them than matchings, and the two halves meet in the
  // middle.
  double listing = 0;
  double bits = 0;
  for (const Model& block : split_into_blocks(model)) {
    const double block_bits = most_matching_bits(block, run);
    listing += power_of_two(std::min(block_bits, 1000.0));
    bits += block_bits;
  }
  return std::min(by_range, operations_per_sum * (listing + power_of_two(std::min(bits / 2, 1000.0))));
}

bool blocks_pay(const Model& model, WholeCost whole) {
  // Vast weights may have few sums, whatever their range.
  if (!model.has_colours() && WeightView(model).range > wide_range) return block_sizes(model).size() > 1;
  return operations_by_range(model, whole) <= whole.operations;
}

Model with_packed_counts(const Model& model, Run& run) { return WeightView(model).apply(model, run); }

std::optional<Outcome> solve_by_blocks(const Model& model, WholeCost whole, double error,
                                       BlockSolver solve_block, Run& run) {
  if (!blocks_pay(model, whole)) return std::nullopt;
  try {
    const Reservation copies = reserve_copy(model, run);
    const Model weighted = with_packed_counts(model, run);
    return solve_apart(weighted, split_into_blocks(weighted), error, solve_block, run);
  } catch (const Declined&) {
    return std::nullopt;  // spectra need memory in proportion to their range, which the grid does not
  }
}

std::optional<Outcome> solve_by_pieces(const Model& model, WholeCost whole, double least, double most,
                                       BlockSolver solve_block, Run& run) {
  const WeightView view(model);
  const auto pairs = static_cast<double>(model.pairs());
  std::vector<Vertex> order;
  for (std::size_t size = smallest_piece; size < model.pairs() && view.range <= max_points;
       size *= piece_growth) {
    const std::size_t piece = std::min(size, (model.pairs() + 1) / 2);
    const auto each = static_cast<double>(piece);
    const double cost = view.operations_apart(pairs / each, each, pairs, whole) +
                        operations_per_witness * pairs / each +
                        operations_per_cut_edge * static_cast<double>(model.edges.size());
    if (cost > most * whole.operations) break;
    if (cost <= least * whole.operations) continue;
    try {
      const Reservation copies = reserve_copy(model, run);
      if (order.empty()) order = banded_order(model, run);
      Model cut = view.apply(cut_into_pieces(model, order, piece), run);
      Proof unrecorded;
      prune(cut, Pruning::thorough, unrecorded, run);
      std::vector<Model> blocks = split_into_blocks(cut);
      if (blocks.size() < 2) continue;
      if (Outcome outcome = solve_apart(cut, std::move(blocks), error_if_harmless, solve_block, run);
          outcome.found)
        return outcome;
    } catch (const Declined&) {
      break;
    }
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
