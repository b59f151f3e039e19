#include "engine/matching/presolve/prune.hpp"

#include <algorithm>
#include <numeric>

#include "engine/matching/presolve/blossom.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

std::string no_matching_reason(const Problem& problem, std::size_t barrier) {
  if (problem.narrowed) return "No perfect matching is left without the edges that the goal rules out.";
  const std::string few = std::to_string(barrier);
  const std::string many = std::to_string(barrier + 1);
  const std::string start = "There is no perfect matching: ";
  if (barrier == 0) {
    return start +
           (problem.bipartite ? "a vertex has no edge." : "a connected part has an odd number of vertices.");
  }
  if (problem.bipartite) {
    return start + many + " vertices of one side have only " + few +
           (barrier == 1 ? " neighbour." : " neighbours.");
  }
  return start + "removing " + few + (barrier == 1 ? " vertex" : " vertices") + " leaves " + many +
         " parts of odd size.";
}

Refutation match_all(Problem& problem, BlossomSearch& search) {
  if (!search.find_perfect_matching()) return no_matching_reason(problem, search.barrier_size());
  problem.mate = search.mate();
  return std::nullopt;
}

// Tarjan's strong components of the left vertices, where u leads to the mates of its neighbours. An edge lies
// on an alternating cycle exactly if it stays within a component (Dulmage and Mendelsohn).
std::vector<Vertex> strong_components(const Problem& problem, const Adjacency& adjacency, Run& run) {
  struct Frame {
    Vertex vertex;
    Vertex order;
    std::size_t next_link;
  };
  ProgressPoll poll(run);
  std::vector<Vertex> component(problem.pairs(), no_vertex);
  std::vector<Vertex> low(problem.pairs(), no_vertex);
  std::vector<Vertex> open;
  std::vector<Frame> path;
  Vertex entered = 0;
  const auto enter = [&](Vertex vertex) {
    low[vertex] = entered++;
    open.push_back(vertex);
    path.push_back({vertex, low[vertex], 0});
  };
  for (Vertex root = 0; root < problem.pairs(); ++root) {
    if (low[root] == no_vertex) enter(root);
    while (!path.empty()) {
      poll.step(2);
      auto& [vertex, order, next_link] = path.back();
      if (next_link == adjacency[vertex].size()) {
        for (; low[vertex] == order && component[vertex] == no_vertex; open.pop_back()) {
          component[open.back()] = vertex;
        }
        path.pop_back();
      } else if (const Vertex to = problem.mate[adjacency[vertex][next_link].to]; low[to] == no_vertex) {
        enter(to);  // this link is looked at again on the way back
      } else {
        if (component[to] == no_vertex) low[vertex] = std::min(low[vertex], low[to]);
        ++next_link;
      }
    }
  }
  return component;
}

void drop_unusable_edges(Problem& problem, const Adjacency& adjacency, BlossomSearch& search, Run& run) {
  constexpr double most_search_steps = 0x1p24;  // a tenth of a second; an edge that stays costs only time
  if (problem.bipartite) {
    const std::vector<Vertex> component = strong_components(problem, adjacency, run);
    std::erase_if(problem.edges,
                  [&](const Edge& edge) { return component[edge.u] != component[problem.mate[edge.v]]; });
    return;
  }
  double steps = 0;
  std::vector<bool> unusable(problem.edges.size());
  for (Vertex vertex = 0; vertex < problem.vertices && steps < most_search_steps; ++vertex) {
    if (adjacency[vertex].back().to < vertex) continue;
    steps += static_cast<double>(search.find_partners(vertex));
    for (const auto [to, edge] : adjacency[vertex]) unusable[edge] = !search.is_partner(to);
  }
  erase_edges(problem, unusable);
}

void take_forced_edges(Problem& problem) {
  std::vector<std::uint32_t> degree(problem.vertices);
  for (const Edge& edge : problem.edges) {
    ++degree[edge.u];
    ++degree[edge.v];
  }
  std::vector<EdgeIndex> forced;
  for (EdgeIndex index = 0; index < problem.edges.size(); ++index) {
    if (degree[problem.edges[index].u] == 1 || degree[problem.edges[index].v] == 1) forced.push_back(index);
  }
  take(problem, forced);
}

// For each vertex, the lowest one of its connected part.
std::vector<Vertex> block_roots(const Problem& problem) {
  std::vector<Vertex> root(problem.vertices);
  std::iota(root.begin(), root.end(), 0U);
  const auto find = [&](Vertex vertex) {
    while (root[vertex] != vertex) vertex = root[vertex] = root[root[vertex]];
    return vertex;
  };
  for (const Edge& edge : problem.edges) {
    const Vertex a = find(edge.u);
    const Vertex b = find(edge.v);
    root[std::max(a, b)] = std::min(a, b);
  }
  for (Vertex& each : root) each = root[each];
  return root;
}

}  // namespace

Refutation find_perfect_matching(Problem& problem, Run& run) {
  const Adjacency adjacency(problem, run);
  BlossomSearch search(adjacency, problem.vertices, run);
  return match_all(problem, search);
}

Refutation prune(Problem& problem, Run& run) {
  const Adjacency adjacency(problem, run);
  BlossomSearch search(adjacency, problem.vertices, run);
  if (Refutation none = match_all(problem, search)) return none;
  drop_unusable_edges(problem, adjacency, search, run);
  take_forced_edges(problem);
  return std::nullopt;
}

std::vector<std::size_t> block_sizes(const Problem& problem) {
  std::vector<std::size_t> sizes(problem.vertices);
  for (const Vertex root : block_roots(problem)) ++sizes[root];
  std::erase(sizes, 0U);
  return sizes;
}

std::vector<Problem> split_into_blocks(const Problem& problem) {
  const std::vector<Vertex> root = block_roots(problem);
  // Vertices keep their order, so the left side stays first and the edges stay sorted.
  std::vector<Problem> blocks;
  std::vector<std::size_t> block_of(problem.vertices);
  std::vector<Vertex> number(problem.vertices);
  for (Vertex vertex = 0; vertex < problem.vertices; ++vertex) {
    if (root[vertex] == vertex) {
      block_of[vertex] = blocks.size();
      blocks.emplace_back().bipartite = problem.bipartite;
      blocks.back().constraints.push_back(weight_constraint(0));
    }
    block_of[vertex] = block_of[root[vertex]];
    number[vertex] = blocks[block_of[vertex]].vertices++;
  }
  for (Vertex vertex = 0; vertex < problem.vertices; ++vertex) {
    blocks[block_of[vertex]].mate.push_back(number[problem.mate[vertex]]);
  }
  for (const Edge& edge : problem.edges) {
    blocks[block_of[edge.u]].edges.push_back({number[edge.u], number[edge.v], edge.original, edge.value});
  }
  return blocks;
}

}  // namespace pinmatch::engine
