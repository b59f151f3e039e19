// Two reductions that replace edges by paths of odd length. A perfect matching has either the odd edges of
// such a path, which cover its ends as the old edge would, or the even ones, which weigh nothing.
#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "pinmatch/reductions.hpp"
#include "problems/wide.hpp"
#include "reductions/preconditions.hpp"

namespace pinmatch {
namespace {

using problems::Wide;

// What an edge becomes. A loop becomes nothing.
struct Path {
  Wide odd_edges = 0;
  std::int64_t first_weight = 0;
  std::int64_t other_weight = 0;  // of each further odd edge
};

struct Subdivision {
  EwpmInstance image;
  std::vector<std::size_t> source;  // for the first edge of each path its old index, and for the others none

  static constexpr std::size_t none = ~std::size_t{0};
};

bool is_loop(const Multigraph& graph, const Multigraph::Edge& edge) {
  return !graph.is_bipartite() && edge.u == edge.v;
}

template <class PathOf>
Subdivision subdivide(const Multigraph& graph, Weight target, PathOf path_of) {
  Wide pairs = 0;  // of new vertices
  Wide edges = 0;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    if (is_loop(graph, graph.edges()[index])) continue;
    pairs += path_of(index).odd_edges - 1;
    edges += 2 * path_of(index).odd_edges - 1;
  }
  if (edges > Multigraph::max_edges) {
    throw InvalidInput("the new graph would have " + problems::to_text(edges) + " edges, past the limit of " +
                       std::to_string(Multigraph::max_edges));
  }
  const auto added = static_cast<std::int64_t>(pairs);
  const bool is_bipartite = graph.is_bipartite();
  // The next new vertex that can be the u of an edge, and the next that can be its v.
  std::int64_t next_u = is_bipartite ? graph.left_vertices() : graph.vertices() + added;
  std::int64_t next_v = graph.vertices() - graph.left_vertices();
  Subdivision result{{is_bipartite ? Multigraph::bipartite(next_u + added, next_v + added)
                                   : Multigraph::general(next_u + added),
                      target},
                     std::vector<std::size_t>(static_cast<std::size_t>(edges), Subdivision::none)};
  Multigraph& image = result.image.graph;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const Multigraph::Edge& edge = graph.edges()[index];
    if (is_loop(graph, edge)) continue;
    const Path path = path_of(index);
    result.source[image.edges().size()] = index;
    std::int64_t u = edge.u;
    std::int64_t weight = path.first_weight;
    for (Wide left = path.odd_edges; left > 1; --left) {
      image.add_edge(u, next_v, std::exchange(weight, path.other_weight));
      u = next_u++;
      image.add_edge(u, next_v++, 0);
    }
    image.add_edge(u, edge.v, weight);
  }
  return result;
}

// Each edge that is parallel to an earlier one becomes a path of three.
Subdivision simplify(const Multigraph& graph, Weight target) {
  const auto ends = [&](std::size_t index) {
    const auto [u, v, weight] = graph.edges()[index];
    return graph.is_bipartite() || u < v ? std::pair(u, v) : std::pair(v, u);
  };
  std::vector<std::size_t> order(graph.edges().size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return ends(a) < ends(b); });
  std::vector<bool> is_repeat(order.size());
  for (std::size_t i = 1; i < order.size(); ++i) is_repeat[order[i]] = ends(order[i]) == ends(order[i - 1]);
  return subdivide(graph, target, [&](std::size_t index) {
    return Path{is_repeat[index] ? 2 : 1, graph.edges()[index].value, 0};
  });
}

// All weights are lowered by the least, and the target by that for each edge of a matching. Then an edge of
// weight w > 0 becomes a path with w red odd edges.
Subdivision colour(const Multigraph& graph, Weight target) {
  std::optional<std::int64_t> least;
  for (const Multigraph::Edge& edge : graph.edges()) {
    if (!is_loop(graph, edge)) least = std::min(least.value_or(edge.value), edge.value);
  }
  // No matching meets either end of this range.
  const Wide red = std::clamp<Wide>(target.value - Wide{least.value_or(0)} * (graph.vertices() / 2), -1,
                                    Multigraph::max_edges + 1);
  return subdivide(graph, Weight(static_cast<std::int64_t>(red)), [&](std::size_t index) {
    const Wide weight = Wide{graph.edges()[index].value} - *least;
    return weight == 0 ? Path{1, 0, 0} : Path{weight, 1, 1};
  });
}

Matching map_back(const Subdivision& subdivision, const Matching& matching) {
  reductions::require_solution(verify(subdivision.image.graph, matching, subdivision.image.target));
  Matching original;
  for (const std::size_t index : matching) {
    if (subdivision.source[index] != Subdivision::none) original.push_back(subdivision.source[index]);
  }
  std::sort(original.begin(), original.end());
  return original;
}

}  // namespace

EwpmInstance ewpm_to_simple(const Multigraph& graph, Weight target) { return simplify(graph, target).image; }

Matching ewpm_from_simple(const Multigraph& graph, Weight target, const Matching& matching) {
  return map_back(simplify(graph, target), matching);
}

EwpmInstance ewpm_to_em(const Multigraph& graph, Weight target) { return colour(graph, target).image; }

Matching ewpm_from_em(const Multigraph& graph, Weight target, const Matching& matching) {
  return map_back(colour(graph, target), matching);
}

}  // namespace pinmatch
