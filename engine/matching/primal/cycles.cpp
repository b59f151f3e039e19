#include "engine/matching/primal/cycles.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pinmatch::engine {
namespace {

class CycleFinder {
 public:
  CycleFinder(const WalkGraph& graph, const WalkGraph::Mates& mates, float tolerance)
      : graph_(&graph), mates_(&mates), tolerance_(tolerance), places_(graph.vertices(), unseen) {}

  void search_from(Vertex start, std::size_t most, Attempt& attempt) {
    if (places_[start] != unseen) return;
    enter(start, 0);
    while (!path_.empty() && cycles_.size() < most) {
      const Vertex end = (*mates_)[path_.back().vertex].to;
      attempt.spend((*graph_)[end].size() + 8);
      const WalkGraph::Link* link = choose(end);
      if (link == nullptr) {
        cut_path(path_.size() - 1);
        continue;
      }
      const Wide gain = path_.back().gain + weight_of(*link) - weight_of((*mates_)[end]);
      if (places_[link->to] == unseen) {
        enter(link->to, gain);
        continue;
      }
      const std::size_t first = places_[link->to];
      for (const Entry& entry : std::span(path_).subspan(first))
        cycles_.vertices.insert(cycles_.vertices.end(), {entry.vertex, (*mates_)[entry.vertex].to});
      cycles_.first.push_back(cycles_.vertices.size());
      cycles_.gains.push_back(gain - path_[first].gain);
      cut_path(first);
    }
  }

  Cycles& cycles() { return cycles_; }

 private:
  static constexpr std::uint32_t unseen = ~std::uint32_t{0};
  static constexpr std::uint32_t barred = unseen - 1;

  struct Entry {
    Vertex vertex;  // by which the path enters a pair
    Wide gain;      // of the path before it
  };

  Wide weight_of(const WalkGraph::Link& link) const { return graph_->model().edges[link.edge].weight; }

  void enter(Vertex vertex, Wide gain) {
    places_[vertex] = static_cast<std::uint32_t>(path_.size());
    places_[(*mates_)[vertex].to] = barred;
    path_.push_back({vertex, gain});
  }

  void cut_path(std::size_t length) {
    for (; path_.size() > length; path_.pop_back()) places_[path_.back().vertex] = barred;
  }

  // The shortest cycle within the tolerance, or else the best edge.
  const WalkGraph::Link* choose(Vertex end) const {
    const WalkGraph::Link* best = nullptr;
    float least = HUGE_VALF;
    for (const WalkGraph::Link& link : (*graph_)[end]) {
      const std::uint32_t place = places_[link.to];
      if (place == barred || link.edge == (*mates_)[end].edge) continue;
      float score = std::abs(link.cost - (*mates_)[link.to].cost);
      if (place != unseen && score <= tolerance_) score = -static_cast<float>(place + 1);
      if (score < least) best = &link;
      least = std::min(least, score);
    }
    return best;
  }

  const WalkGraph* graph_;
  const WalkGraph::Mates* mates_;
  float tolerance_;
  std::vector<std::uint32_t> places_;  // on the path
  std::vector<Entry> path_;
  Cycles cycles_;
};

}  // namespace

Cycles cycles_between(const Model& model, const WalkGraph::Mates& mates, const WalkGraph::Mates& others) {
  Cycles cycles;
  std::vector<bool> is_seen(mates.size());
  for (Vertex start = 0; start < mates.size(); ++start) {
    if (mates[start].edge == others[start].edge || is_seen[start]) continue;
    Wide gain = 0;
    for (Vertex vertex = start; !is_seen[vertex]; vertex = others[mates[vertex].to].to) {
      const Vertex mate = mates[vertex].to;
      is_seen[vertex] = is_seen[mate] = true;
      cycles.vertices.insert(cycles.vertices.end(), {vertex, mate});
      gain += Wide{model.edges[others[mate].edge].weight} - model.edges[mates[mate].edge].weight;
    }
    cycles.first.push_back(cycles.vertices.size());
    cycles.gains.push_back(gain);
  }
  return cycles;
}

Cycles find_cycles(const WalkGraph& graph, const WalkGraph::Mates& mates, std::size_t most, float tolerance,
                   Random& random, Attempt& attempt) {
  CycleFinder finder(graph, mates, tolerance);
  const Vertex offset = random.below(graph.vertices());
  for (Vertex count = 0; count < graph.vertices() && finder.cycles().size() < most; ++count)
    finder.search_from((offset + count) % graph.vertices(), most, attempt);
  return std::move(finder.cycles());
}

}  // namespace pinmatch::engine
