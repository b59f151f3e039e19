#include "engine/matching/presolve/lattice.hpp"

#include <numeric>
#include <utility>

#include "engine/matching/presolve/reasons.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

SpanningForest::SpanningForest(const Problem& problem, const Adjacency& adjacency, Run& run)
    : problem_(&problem), places_(problem.vertices) {
  ProgressPoll poll(run);
  order_.reserve(problem.vertices);
  for (Vertex root = 0; root < problem.vertices; ++root) {
    if (places_[root].side != 0) continue;
    places_[root] = {no_vertex, no_edge, root, 1};
    order_.push_back(root);
    const auto is_done = [&] {
      return order_.size() == problem.vertices && (problem.bipartite || places_[root].edge != no_edge);
    };
    for (std::size_t next = order_.size() - 1; next < order_.size() && !is_done(); ++next) {
      const Vertex vertex = order_[next];
      const int side = places_[vertex].side;
      for (const auto [to, edge] : adjacency[vertex]) {
        if (places_[to].side == 0) {
          places_[to] = {vertex, edge, root, -side};
          order_.push_back(to);
        } else if (places_[to].side == side && places_[root].edge == no_edge) {
          places_[root].edge = edge;
        }
      }
      poll.step(2 * adjacency[vertex].size());
    }
  }
}

std::vector<Wide> SpanningForest::potentials(std::span<const std::int64_t> weights) const {
  std::vector<Wide> potentials(places_.size());
  for (const Vertex vertex : order_) {
    const Place& place = places_[vertex];
    if (place.parent != no_vertex)
      potentials[vertex] = 2 * Wide{weights[place.edge]} - potentials[place.parent];
  }
  if (problem_->bipartite) return potentials;
  // Adding t to one side of a tree and -t to the other keeps the tree at zero, and moves an edge within a
  // side by 2t. A tree's vertices follow its root.
  Wide shift = 0;
  for (const Vertex vertex : order_) {
    const Place& place = places_[vertex];
    if (place.parent == no_vertex) shift = 0;
    if (place.parent == no_vertex && place.edge != no_edge) {
      const Edge& odd = problem_->edges[place.edge];
      shift = places_[odd.u].side * (weights[place.edge] - (potentials[odd.u] + potentials[odd.v]) / 2);
    }
    potentials[vertex] += place.side * shift;
  }
  return potentials;
}

void SpanningForest::for_each_term(EdgeIndex edge, const std::function<void(EdgeIndex, int)>& visit) const {
  const auto walk_to_root = [&](EdgeIndex start, int factor) {
    visit(start, factor);
    for (Vertex vertex : {problem_->edges[start].u, problem_->edges[start].v}) {
      for (int sign = -factor; places_[vertex].parent != no_vertex;
           sign = -sign, vertex = places_[vertex].parent)
        visit(places_[vertex].edge, sign);
    }
  };
  walk_to_root(edge, 1);
  const Place& end = places_[problem_->edges[edge].u];
  if (end.side != places_[problem_->edges[edge].v].side) return;
  const EdgeIndex odd = places_[end.root].edge;
  walk_to_root(odd, -end.side * places_[problem_->edges[odd].u].side);
}

Lattice find_lattice(const Problem& problem, const SpanningForest& forest,
                     std::span<const std::int64_t> weights, Run& run) {
  ProgressPoll poll(run);
  std::vector<Wide> potentials = forest.potentials(weights);
  Lattice lattice;
  for (std::size_t index = 0; index < weights.size(); ++index) {
    const Edge& edge = problem.edges[index];
    const Wide rest = weights[index] - ((potentials[edge.u] + potentials[edge.v]) >> 1U);
    if (!lattice.has(rest)) lattice.step = problems::gcd(rest, lattice.step);
    if (lattice.step == 1) return lattice;
    poll.step(2);
  }
  lattice.base = std::accumulate(potentials.begin(), potentials.end(), Wide{0}) / 2;
  lattice.potentials = std::move(potentials);
  return lattice;
}

Refutation refute_by_lattice(const Problem& problem, const Multipliers& prices, const Lattice& lattice,
                             Proof& proof) {
  if (lattice.has(price_of_goal(problem, prices))) return std::nullopt;
  proof.add_congruence(problem, prices, lattice.potentials, lattice.step);
  return congruence_reason(problem, prices, lattice.base, lattice.step);
}

}  // namespace pinmatch::engine
