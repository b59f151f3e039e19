#include "engine/matching/model/presolve.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {
namespace {

// With optional vertices, all that is quick to see is a vertex that must be matched and has one edge left.
// Returns false if one has none.
bool take_last_edges(Model& model, Run& run) {
  const Adjacency adjacency(model, run);
  std::vector<std::uint32_t> degrees(model.vertices);
  std::vector<bool> is_matched(model.vertices);
  std::vector<Vertex> urgent;
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    degrees[vertex] = static_cast<std::uint32_t>(adjacency[vertex].size());
    if (degrees[vertex] <= 1 && !model.is_optional(vertex)) urgent.push_back(vertex);
  }
  std::vector<EdgeIndex> forced;
  while (!urgent.empty()) {
    const Vertex vertex = urgent.back();
    urgent.pop_back();
    if (is_matched[vertex]) continue;
    if (degrees[vertex] == 0) return false;
    const auto [mate, edge] =
        *std::ranges::find_if(adjacency[vertex], [&](auto link) { return !is_matched[link.to]; });
    forced.push_back(edge);
    is_matched[vertex] = is_matched[mate] = true;
    for (const auto link : adjacency[mate]) {
      if (!is_matched[link.to] && --degrees[link.to] <= 1 && !model.is_optional(link.to))
        urgent.push_back(link.to);
    }
  }
  take(model, forced);
  return true;
}

// A colour has at most as many edges in a matching as they have first ends.
std::string refute_by_scarcity(const Model& model, std::uint32_t colour, Proof& proof) {
  Duals duals{0, std::vector<Wide>(model.vertices)};
  for (const Edge& edge : model.edges) {
    if (edge.colour == colour && std::exchange(duals.potentials[edge.u], -2) == 0) duals.total -= 2;
  }
  return proof.refute_by_prices(model, only_row(model, colour, -1), duals, duals.total / 2);
}

// What counting alone shows. Sets `dropped` if a colour that has had its share still had edges.
Refutation count_colours(Model& model, bool& dropped, Proof& proof) {
  const auto no_duals = [&] {
    return Duals{0, std::vector<Wide>(proof.is_recording() ? model.vertices : 0)};
  };
  std::vector<std::uint32_t> available(model.colours);
  for (const Edge& edge : model.edges) ++available[edge.colour];
  Multipliers is_spent = only_row(model, 0, 0);
  for (std::uint32_t colour = 0; colour < model.colours; ++colour) {
    Row& row = model.rows[colour];
    if (row.most < 0) return proof.refute_by_prices(model, only_row(model, colour, 1), no_duals(), 0);
    if (row.least > available[colour]) return refute_by_scarcity(model, colour, proof);
    row.below = std::min(row.below, row.least);
    row.above = std::min(row.above, std::min<Wide>(available[colour], model.pairs()) - row.most);
    is_spent.of_rows[colour] = row.has_most && row.most == 0 && available[colour] > 0 ? 1 : 0;
  }
  dropped = std::ranges::count(is_spent.of_rows, 1) > 0;
  if (!dropped) return std::nullopt;
  proof.add_prices(model, is_spent, no_duals());
  std::erase_if(model.edges, [&](const Edge& edge) { return is_spent.of_rows[edge.colour] == 1; });
  return std::nullopt;
}

}  // namespace

Refutation presolve(Model& model, Pruning pruning, std::optional<Adjacency>& adjacency, Proof& proof,
                    Run& run) {
  for (bool dropped = true; dropped; model.narrowed = model.narrowed || dropped) {
    if (!model.is_perfect() && !take_last_edges(model, run)) return "";
    if (!model.is_perfect()) {
      adjacency.emplace(model, run);
    } else if (Refutation none = prune(model, pruning, adjacency, proof, run)) {
      return none;
    }
    if (!model.has_colours()) break;
    if (Refutation none = count_colours(model, dropped, proof)) return none;
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
