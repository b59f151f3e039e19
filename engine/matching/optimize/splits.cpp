#include "engine/matching/optimize/splits.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace pinmatch::engine {
namespace {

constexpr double least_fraction = 1e-4;

double fractionality(double value) { return std::abs(value - std::round(value)); }
double even_share(double share) { return std::clamp(share, 0.25, 0.75); }

std::vector<Wide> fixed_sums(const Core& core) {
  std::vector<Wide> sums(core.intervals.size());
  for (const std::uint32_t edge : core.graph.taken) core.model->add_to(sums, edge, 1);
  return sums;
}

// The size comes first, since that fixes the most.
std::optional<Split> split_on_count(const Core& core, std::span<const double> shares) {
  const Model& model = *core.model;
  std::vector<double> counts(core.intervals.size());
  for (std::size_t index = 0; index < shares.size(); ++index) {
    for (const std::uint32_t row : {model.colour_row(core.graph.edges[index].original), model.size_row()}) {
      if (row != Model::no_row) counts[row] += shares[index];
    }
  }
  for (auto row = static_cast<std::uint32_t>(counts.size()); row-- > 0;) {
    const auto above = static_cast<Wide>(std::ceil(counts[row]));
    if (fractionality(counts[row]) > least_fraction && core.intervals[row].least < above &&
        above <= core.intervals[row].most)
      return Split{Split::Kind::count, row, even_share(counts[row] - std::floor(counts[row])),
                   static_cast<std::int32_t>(above + fixed_sums(core)[row])};
  }
  return std::nullopt;
}

// Of the vertices that are partly matched, the one whose edges are most alike, since the most depends on it.
std::optional<Split> split_on_vertex(const Core& core, std::span<const double> shares) {
  struct Star {
    double share = 0;
    double edges = 0;
    double differences = 0;  // from its first edge
    EdgeIndex first = 0;
  };
  const Model& model = *core.model;
  const auto difference = [&](std::uint32_t a, std::uint32_t b) {
    const double of_costs =
        std::abs(to_double(model.cost(a) - model.cost(b))) / to_double(model.largest_cost());
    if (model.weight_row() == Model::no_row)
      return of_costs + (model.colour_row(a) != model.colour_row(b) ? 1 : 0);
    return of_costs + 4 * std::abs(to_double(Wide{model.weight(a)} - model.weight(b))) /
                          to_double(model.largest_in(model.weight_row()));
  };
  std::vector<Star> stars(core.graph.vertices);
  for (EdgeIndex index = 0; index < shares.size(); ++index) {
    const Edge& edge = core.graph.edges[index];
    for (const Vertex vertex : {edge.u, edge.v}) {
      Star& star = stars[vertex];
      if (star.edges++ == 0) star.first = index;
      star.share += shares[index];
      star.differences += difference(edge.original, core.graph.edges[star.first].original);
    }
  }
  std::optional<Split> best;
  double least = HUGE_VAL;
  for (Vertex vertex = 0; vertex < stars.size(); ++vertex) {
    const Star& star = stars[vertex];
    if (core.is_optional[vertex] == 0 || fractionality(star.share) < least_fraction) continue;
    const double badness = star.differences / star.edges - fractionality(star.share) / 16;
    if (badness >= least) continue;
    least = badness;
    const Edge& edge = core.graph.edges[star.first];
    best = Split{Split::Kind::vertex, edge.original, even_share(star.share), edge.v == vertex ? 1 : 0};
  }
  return best;
}

}  // namespace

Split choose_split(const Core& core, const Ascent& ascent, const Pricing& pricing) {
  std::vector<double> shares(core.graph.edges.size());
  for (const auto& [share, edges] : ascent.mix()) {
    for (const EdgeIndex index : core.edges_within(*edges)) shares[index] += share;
  }
  for (const auto find : {split_on_count, split_on_vertex}) {
    if (const std::optional<Split> split = find(core, shares)) return *split;
  }
  // The edge whose share is nearest a half, or failing any such, one that the cheapest matching has.
  const auto nearest = std::ranges::max_element(shares, {}, fractionality);
  const auto index = fractionality(*nearest) > least_fraction || pricing.matching.empty()
                         ? static_cast<EdgeIndex>(nearest - shares.begin())
                         : pricing.matching.front();
  return {Split::Kind::edge, core.graph.edges[index].original, even_share(shares[index])};
}

// The core's edges are numbered first, then its vertices, and then its rows.
Decision decision_for(const Split& split, const Core& core) {
  const std::vector<Edge>& edges = core.graph.edges;
  const auto past_edges = static_cast<EdgeIndex>(edges.size());
  const auto share = static_cast<float>(split.share);
  if (split.kind == Split::Kind::count)
    return {past_edges + core.graph.vertices + split.subject, share, true,
            static_cast<std::int32_t>(split.count - fixed_sums(core)[split.subject])};
  const auto edge = std::ranges::find(edges, split.subject, &Edge::original);
  if (split.kind == Split::Kind::vertex) return {past_edges + (split.count == 0 ? edge->u : edge->v), share};
  return {static_cast<EdgeIndex>(edge - edges.begin()), share};
}

Core node_at(Core core, std::span<const Decision> path) {
  const std::vector<Edge>& edges = core.graph.edges;
  std::vector<bool> is_out = edges_ruled_out(core.graph, path);
  std::vector<bool> is_unmatched(core.graph.vertices);
  for (const Decision& decision : path) {
    const std::size_t past = decision.edge - edges.size();
    if (decision.edge < edges.size()) {
      if (decision.is_in)
        core.is_optional[edges[decision.edge].u] = core.is_optional[edges[decision.edge].v] = 0;
    } else if (past < core.graph.vertices) {
      is_unmatched[past] = !decision.is_in;
      if (decision.is_in) core.is_optional[past] = 0;
    } else {
      Interval& interval = core.intervals[past - core.graph.vertices];
      (decision.is_in ? interval.has_least : interval.has_most) = true;
      decision.is_in ? interval.least = decision.count : interval.most = decision.count - 1;
    }
  }
  for (std::size_t index = 0; index < edges.size(); ++index)
    is_out[index] = is_out[index] || is_unmatched[edges[index].u] || is_unmatched[edges[index].v];
  erase_edges(core.graph, is_out);
  return core;
}

}  // namespace pinmatch::engine
