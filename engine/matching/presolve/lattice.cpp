#include "engine/matching/presolve/lattice.hpp"

#include <numeric>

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
  const std::vector<Wide> potentials = forest.potentials(weights);
  const auto rest_of = [&](std::size_t index) {
    const Edge& edge = problem.edges[index];
    poll.step(4);
    return weights[index] - (potentials[edge.u] + potentials[edge.v]) / 2;
  };
  Wide step = 0;
  for (std::size_t index = 0; index < weights.size(); ++index) {
    if (const Wide rest = rest_of(index); rest != 0) step = problems::gcd(rest, step);
    if (step == 1) return {0, 1};
  }
  Lattice lattice{std::accumulate(potentials.begin(), potentials.end(), Wide{0}) / 2, step};
  if (step == 0) return lattice;
  lattice.units.reserve(weights.size());
  for (std::size_t index = 0; index < weights.size(); ++index) lattice.units.push_back(rest_of(index) / step);
  return lattice;
}

Refutation refute_by_lattice(const Problem& problem, const SpanningForest& forest, const Prices& prices,
                             std::span<const std::int64_t> weights, const Lattice& lattice, Proof& proof) {
  if (lattice.has(price_of_goal(problem, prices))) return std::nullopt;
  if (proof.is_recording()) proof.add_congruence(problem, prices, forest.potentials(weights), lattice.step);
  return congruence_reason(problem, prices, lattice.base, lattice.step);
}

}  // namespace pinmatch::engine
