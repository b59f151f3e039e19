#include "engine/matching/model/prune.hpp"

#include <algorithm>
#include <numeric>

#include "engine/matching/oracle/blossom.hpp"
#include "engine/matching/oracle/cheapest.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

Refutation match_all(Model& model, BlossomSearch& search, Proof& proof) {
  if (search.find_perfect_matching()) {
    model.mate = search.mate();
    return std::nullopt;
  }
  return proof.refute_by_barrier(model, search.barrier());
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

Refutation prune_with(Model& model, Pruning pruning, const Adjacency& adjacency, Proof& proof, Run& run) {
  BlossomSearch search(adjacency, model.vertices, run);
  if (Refutation none = match_all(model, search, proof)) return none;
  std::vector<bool> unusable = find_crossing_edges(model, adjacency, proof, run);
  if (!model.bipartite && pruning == Pruning::thorough)
    mark_unusable_edges(model, adjacency, search, unusable, proof, run);
  if (erase_edges(model, unusable) || has_leaf(model, adjacency)) take_forced_edges(model);
  return std::nullopt;
}

// For each vertex, the lowest one of its connected part.
std::vector<Vertex> block_roots(const Model& model) {
  std::vector<Vertex> root(model.vertices);
  std::iota(root.begin(), root.end(), 0U);
  const auto find = [&](Vertex vertex) {
    while (root[vertex] != vertex) vertex = root[vertex] = root[root[vertex]];
    return vertex;
  };
  for (const Edge& edge : model.edges) {
    const Vertex a = find(edge.u);
    const Vertex b = find(edge.v);
    root[std::max(a, b)] = std::min(a, b);
  }
  for (Vertex& each : root) each = root[each];
  return root;
}

}  // namespace

Refutation find_perfect_matching(Model& model, Proof& proof, Run& run) {
  const Adjacency adjacency(model, run);
  BlossomSearch search(adjacency, model.vertices, run);
  return match_all(model, search, proof);
}

Refutation prune(Model& model, Pruning pruning, Proof& proof, Run& run) {
  return prune_with(model, pruning, Adjacency(model, run), proof, run);
}

Refutation prune(Model& model, Pruning pruning, std::optional<Adjacency>& adjacency, Proof& proof, Run& run) {
  const std::size_t edges = model.edges.size();
  if (Refutation none = prune_with(model, pruning, adjacency.emplace(model, run), proof, run)) return none;
  if (model.edges.size() != edges) adjacency.emplace(model, run);
  return std::nullopt;
}

std::vector<std::size_t> block_sizes(const Model& model) {
  std::vector<std::size_t> sizes(model.vertices);
  for (const Vertex root : block_roots(model)) ++sizes[root];
  std::erase(sizes, 0U);
  return sizes;
}

std::vector<Model> split_into_blocks(const Model& model) {
  const std::vector<Vertex> root = block_roots(model);
  // Vertices keep their order, so the left side stays first and the edges stay sorted.
  std::vector<Model> blocks;
  std::vector<std::size_t> block_of(model.vertices);
  std::vector<Vertex> number(model.vertices);
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    if (root[vertex] == vertex) {
      block_of[vertex] = blocks.size();
      blocks.emplace_back().bipartite = model.bipartite;
      ask_for_weight(blocks.back(), 0);
    }
    block_of[vertex] = block_of[root[vertex]];
    number[vertex] = blocks[block_of[vertex]].vertices++;
    if (vertex < model.left) ++blocks[block_of[vertex]].left;
  }
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    blocks[block_of[vertex]].mate.push_back(number[model.mate[vertex]]);
  }
  std::vector<std::size_t> edges(blocks.size());
  for (const Edge& edge : model.edges) ++edges[block_of[edge.u]];
  for (std::size_t block = 0; block < blocks.size(); ++block) blocks[block].edges.reserve(edges[block]);
  for (const Edge& edge : model.edges) {
    blocks[block_of[edge.u]].edges.push_back({number[edge.u], number[edge.v], edge.original, 0, edge.weight});
  }
  return blocks;
}

}  // namespace pinmatch::engine
