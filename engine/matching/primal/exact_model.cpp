#include "engine/matching/primal/exact_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pinmatch::engine {
namespace {

// It keeps the edges' weights, or else their colours. The padding weighs nothing, or has the given colour.
Model padded(const Model& model, std::optional<std::uint32_t> padding, Run& run) {
  const Vertex vertices = model.vertices;
  const bool is_mirrored = !model.is_perfect();
  Model exact;
  exact.bipartite = model.bipartite;
  exact.vertices = is_mirrored ? 2 * vertices : vertices;
  exact.left = model.bipartite ? exact.vertices / 2 : 0;
  // In a bipartite graph, the left side and the image of the right one come first.
  const auto own = [&](Vertex vertex) {
    return is_mirrored && vertex >= model.left ? vertices + vertex : vertex;
  };
  const auto image = [&](Vertex vertex) { return vertex >= model.left ? vertex : vertices + vertex; };
  auto next_original = static_cast<std::uint32_t>(model.edges.size());
  const auto pad = [&](Vertex u, Vertex v) {
    exact.edges.push_back({std::min(u, v), std::max(u, v), next_original++, padding.value_or(0), 0});
  };
  for (EdgeIndex index = 0; index < model.edges.size(); ++index) {
    const Edge& edge = model.edges[index];
    exact.edges.push_back({own(edge.u), own(edge.v), index, edge.colour, padding ? 0 : edge.weight});
    if (is_mirrored) pad(image(edge.u), image(edge.v));
  }
  for (Vertex vertex = 0; vertex < vertices; ++vertex) {
    if (model.is_optional(vertex)) pad(own(vertex), image(vertex));
  }
  sort_edges(exact, run);
  return exact;
}

// Whole numbers with the same sum, rounded, each next to its own (the largest remainders).
std::vector<Wide> round_together(const std::vector<double>& numbers) {
  std::vector<Wide> wholes;
  std::vector<std::pair<double, std::size_t>> remainders;
  double spare = 0;
  for (const double number : numbers) {
    const double whole = std::floor(std::max(0.0, number) + 1e-6);
    wholes.push_back(static_cast<Wide>(whole));
    remainders.emplace_back(whole - number, remainders.size());
    spare += number - whole;
  }
  std::ranges::sort(remainders);
  for (std::size_t rank = 0; rank < remainders.size() && static_cast<double>(rank) + 0.5 < spare; ++rank)
    ++wholes[remainders[rank].second];
  return wholes;
}

}  // namespace

bool has_only_a_weight(const Model& model) {
  return !model.has_colours() && (model.size_row == no_row || model.rows[model.size_row].is_open());
}

std::optional<ExactModel> exact_model_near(const Model& model, std::span<const double> sums, Run& run) {
  if (model.vertices == 0 || model.rows.empty()) return std::nullopt;
  if (has_only_a_weight(model)) {
    const Row& row = model.rows.front();
    ExactModel exact{padded(model, std::nullopt, run), row.is_equation()};
    ask_for_weight(exact.model, std::clamp(static_cast<Wide>(std::round(sums.front())), row.least, row.most));
    return exact;
  }

  // The classes are the listed colours, the other colours, and the padding.
  const std::uint32_t listed = std::max(model.colours, 1U) - 1;
  ExactModel exact{padded(model, listed + 1, run), model.is_perfect()};
  std::vector<double> counts(sums.begin(), sums.begin() + listed);
  counts.push_back(sums.back() - std::accumulate(counts.begin(), counts.end(), 0.0));
  std::vector<Wide> targets = round_together(counts);
  targets.push_back(static_cast<Wide>(exact.model.pairs()) -
                    std::accumulate(targets.begin(), targets.end(), Wide{0}));
  if (targets.back() < 0) return std::nullopt;
  std::vector<Row> rows(targets.size());
  std::ranges::transform(targets, rows.begin(), [](Wide target) { return Row::exactly(target); });
  for (std::uint32_t row = 0; row < listed; ++row)
    exact.is_relaxation =
        exact.is_relaxation && model.rows[row].least == targets[row] && model.rows[row].is_equation();
  exact.is_relaxation = exact.is_relaxation && targets.back() == 0;
  ask_for_counts(exact.model, std::move(rows));
  return exact;
}

}  // namespace pinmatch::engine
