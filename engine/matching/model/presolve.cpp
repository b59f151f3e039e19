#include "engine/matching/model/presolve.hpp"

#include <algorithm>
#include <utility>

#include "engine/matching/oracle/blossom.hpp"
#include "engine/matching/oracle/cheapest.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

Refutation match_all(Model& model, BlossomSearch& search, Proof& proof) {
  if (!search.find_perfect_matching()) return proof.refute_by_barrier(model, search.barrier());
  model.mate = search.mate();
  return std::nullopt;
}

// Tarjan's strong components, where u leads to the mates of its neighbours, numbered so that no arc leads to
// a higher one. An edge of a bipartite graph lies on an alternating cycle exactly if it stays within a
// component (Dulmage and Mendelsohn), and the left side is enough. For a general graph this is the same test
// on its double cover, whose perfect matchings are the fractional ones of the graph.
std::vector<Vertex> strong_components(const Model& model, const Adjacency& adjacency, Run& run) {
  struct Frame {
    Vertex vertex;
    Vertex order;
    std::size_t next_link;
  };
  ProgressPoll poll(run);
  const std::size_t rows = model.bipartite ? model.pairs() : model.vertices;
  std::vector<Vertex> component(rows, no_vertex);
  std::vector<Vertex> low(rows, no_vertex);
  std::vector<Vertex> open;
  std::vector<Frame> path;
  Vertex entered = 0;
  Vertex finished = 0;
  const auto enter = [&](Vertex vertex) {
    low[vertex] = entered++;
    open.push_back(vertex);
    path.push_back({vertex, low[vertex], 0});
  };
  for (Vertex root = 0; root < rows; ++root) {
    if (low[root] == no_vertex) enter(root);
    while (!path.empty()) {
      poll.step(2);
      auto& [vertex, order, next_link] = path.back();
      if (next_link == adjacency[vertex].size()) {
        for (; low[vertex] == order && component[vertex] == no_vertex; open.pop_back()) {
          component[open.back()] = finished;
        }
        finished += low[vertex] == order ? 1 : 0;
        path.pop_back();
      } else if (const Vertex to = model.mate[adjacency[vertex][next_link].to]; low[to] == no_vertex) {
        enter(to);  // this link is looked at again on the way back
      } else {
        if (component[to] == no_vertex) low[vertex] = std::min(low[vertex], low[to]);
        ++next_link;
      }
    }
  }
  return component;
}

// The edges that are in no fractional perfect matching. As potentials, the components' numbers sum to 0 and
// leave just those edges a positive reduced cost.
std::vector<bool> find_crossing_edges(const Model& model, const Adjacency& adjacency, Proof& proof,
                                      Run& run) {
  const std::vector<Vertex> component = strong_components(model, adjacency, run);
  std::vector<bool> crosses(model.edges.size());
  if (std::ranges::all_of(component, [](Vertex number) { return number == 0; })) return crosses;
  bool is_any = false;
  for (std::size_t index = 0; index < crosses.size(); ++index) {
    const Edge& edge = model.edges[index];
    if (component[edge.u] != component[model.mate[edge.v]]) crosses[index] = is_any = true;
  }
  if (!is_any || !proof.is_recording()) return crosses;
  Duals duals{0, std::vector<Wide>(model.vertices)};
  for (Vertex row = 0; row < component.size(); ++row) {
    duals.potentials[row] -= 2 * Wide{component[row]};
    duals.potentials[model.mate[row]] += 2 * Wide{component[row]};
  }
  proof.add_prices(model, {0, std::vector<Wide>(model.rows.size())}, duals);
  return crosses;
}

// Adds the other unusable edges of a general graph. If the unusable edges cost -1 and the rest 0, the
// cheapest matching costs 0, and its duals rule them all out.
void mark_unusable_edges(const Model& model, const Adjacency& adjacency, BlossomSearch& search,
                         std::vector<bool>& unusable, Proof& proof, Run& run) {
  constexpr double most_search_steps = 0x1p24;  // a tenth of a second; an edge that stays costs only time
  double steps = 0;
  bool is_any_new = false;
  for (Vertex vertex = 0; vertex < model.vertices && steps < most_search_steps; ++vertex) {
    if (adjacency[vertex].back().to < vertex) continue;
    steps += static_cast<double>(search.find_partners(vertex));
    for (const auto [to, edge] : adjacency[vertex]) {
      if (!search.is_partner(to) && !unusable[edge]) unusable[edge] = is_any_new = true;
    }
  }
  if (!is_any_new || !proof.is_recording()) return;
  EdgePrices prices{{}, {}, 1};
  for (const bool is_unusable : unusable) prices.narrow.push_back(is_unusable ? -1 : 0);
  const auto cheapest = CheapestMatching::of(model, adjacency, 1, run);
  cheapest->solve(prices);
  proof.add_prices(model, {0, std::vector<Wide>(model.rows.size())}, cheapest->duals());
}

bool has_leaf(const Model& model, const Adjacency& adjacency) {
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    if (adjacency[vertex].size() == 1) return true;
  }
  return false;
}

void take_forced_edges(Model& model) {
  std::vector<std::uint32_t> degree(model.vertices);
  for (const Edge& edge : model.edges) {
    ++degree[edge.u];
    ++degree[edge.v];
  }
  std::vector<EdgeIndex> forced;
  for (EdgeIndex index = 0; index < model.edges.size(); ++index) {
    if (degree[model.edges[index].u] == 1 && degree[model.edges[index].v] == 1) forced.push_back(index);
  }
  take(model, forced);
}

Refutation prune(Model& model, Pruning pruning, const Adjacency& adjacency, Proof& proof, Run& run) {
  BlossomSearch search(adjacency, model.vertices, run);
  if (Refutation none = match_all(model, search, proof)) return none;
  std::vector<bool> unusable = find_crossing_edges(model, adjacency, proof, run);
  if (!model.bipartite && pruning == Pruning::thorough)
    mark_unusable_edges(model, adjacency, search, unusable, proof, run);
  if (erase_edges(model, unusable) || has_leaf(model, adjacency)) take_forced_edges(model);
  return std::nullopt;
}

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

Refutation find_perfect_matching(Model& model, Proof& proof, Run& run) {
  const Adjacency adjacency(model, run);
  BlossomSearch search(adjacency, model.vertices, run);
  return match_all(model, search, proof);
}

Refutation presolve(Model& model, Pruning pruning, Proof& proof, Run& run, std::optional<Adjacency>* kept) {
  std::optional<Adjacency> own;
  std::optional<Adjacency>& adjacency = kept != nullptr ? *kept : own;
  for (bool dropped = true; dropped; model.narrowed = model.narrowed || dropped) {
    const std::size_t edges = model.edges.size();
    if (!model.is_perfect() && !take_last_edges(model, run)) return "";
    adjacency.emplace(model, run);
    if (model.is_perfect()) {
      if (Refutation none = prune(model, pruning, *adjacency, proof, run)) return none;
      if (kept != nullptr && model.edges.size() != edges) adjacency.emplace(model, run);
    }
    if (!model.has_colours()) break;
    if (Refutation none = count_colours(model, dropped, proof)) return none;
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
