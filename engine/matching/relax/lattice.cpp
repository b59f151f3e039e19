#include "engine/matching/relax/lattice.hpp"

#include <numeric>
#include <utility>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

SpanningForest::SpanningForest(const Model& model, const Adjacency& adjacency, Run& run)
    : model_(&model), places_(model.vertices) {
  ProgressPoll poll(run);
  order_.reserve(model.vertices);
  // Grows the trees of the vertices from `next` on. Only a tree with a root needs an odd cycle.
  const auto grow = [&](std::size_t next, Vertex root) {
    const auto lacks_odd_cycle = [&] {
      return root != no_vertex && !model.bipartite && places_[root].edge == no_edge;
    };
    for (; next < order_.size() && (order_.size() < model.vertices || lacks_odd_cycle()); ++next) {
      const Vertex vertex = order_[next];
      const int side = places_[vertex].side;
      for (const auto [to, edge] : adjacency[vertex]) {
        if (places_[to].side == 0) {
          places_[to] = {vertex, edge, root, -side};
          order_.push_back(to);
        } else if (places_[to].side == side && lacks_odd_cycle()) {
          places_[root].edge = edge;
        }
      }
      poll.step(2 * adjacency[vertex].size());
    }
  };
  for (Vertex vertex = 0; vertex < model.optional.size(); ++vertex) {
    if (model.is_optional(vertex)) places_[order_.emplace_back(vertex)].side = 1;
  }
  grow(0, no_vertex);
  for (Vertex root = 0; root < model.vertices; ++root) {
    if (places_[root].side != 0) continue;
    places_[order_.emplace_back(root)] = {no_vertex, no_edge, root, 1};
    grow(order_.size() - 1, root);
  }
}

std::vector<Wide> SpanningForest::potentials(const EdgePrices& prices) const {
  std::vector<Wide> potentials(places_.size());
  for (const Vertex vertex : order_) {
    const Place& place = places_[vertex];
    if (place.parent != no_vertex) potentials[vertex] = 2 * prices[place.edge] - potentials[place.parent];
  }
  if (model_->bipartite) return potentials;
  // Adding t to one side of a tree and -t to the other keeps the tree at zero, and moves an edge within a
  // side by 2t. A tree's vertices follow its root.
  Wide shift = 0;
  for (const Vertex vertex : order_) {
    const Place& place = places_[vertex];
    if (place.parent == no_vertex) shift = 0;
    if (place.parent == no_vertex && place.edge != no_edge) {
      const Edge& odd = model_->edges[place.edge];
      shift = places_[odd.u].side * (prices[place.edge] - (potentials[odd.u] + potentials[odd.v]) / 2);
    }
    potentials[vertex] += place.side * shift;
  }
  return potentials;
}

void SpanningForest::for_each_term(EdgeIndex edge, const std::function<void(EdgeIndex, int)>& visit) const {
  const auto walk_to_root = [&](EdgeIndex start, int factor) {
    visit(start, factor);
    for (Vertex vertex : {model_->edges[start].u, model_->edges[start].v}) {
      for (int sign = -factor; places_[vertex].parent != no_vertex;
           sign = -sign, vertex = places_[vertex].parent)
        visit(places_[vertex].edge, sign);
    }
  };
  walk_to_root(edge, 1);
  const Place& end = places_[model_->edges[edge].u];
  if (end.root == no_vertex || end.side != places_[model_->edges[edge].v].side) return;
  const EdgeIndex odd = places_[end.root].edge;
  walk_to_root(odd, -end.side * places_[model_->edges[odd].u].side);
}

Lattice find_lattice(const Model& model, const SpanningForest& forest, const EdgePrices& prices, Run& run) {
  ProgressPoll poll(run);
  std::vector<Wide> potentials = forest.potentials(prices);
  Lattice lattice;
  for (std::size_t index = 0; index < model.edges.size(); ++index) {
    const Edge& edge = model.edges[index];
    const Wide rest = prices[index] - ((potentials[edge.u] + potentials[edge.v]) >> 1U);
    if (!lattice.has(rest)) lattice.step = problems::gcd(rest, lattice.step);
    if (lattice.step == 1) return lattice;
    poll.step(2);
  }
  lattice.base = std::accumulate(potentials.begin(), potentials.end(), Wide{0}) / 2;
  lattice.potentials = std::move(potentials);
  return lattice;
}

}  // namespace pinmatch::engine
