#include "engine/matching/model/offsets.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench offsets` shows the effect of these.
constexpr Wide least_value_shifted = Wide{1} << 16U;  // a float keeps the differences of smaller ones
constexpr Wide least_gain = 16;                       // as a factor of the values' distance from 0
constexpr int smoothing_passes = 6;                   // each about halves what the forest's long paths add

Wide distance_from_0(Wide value) { return std::max(value, -value); }

// A node's doubled offset is `shift`, plus or minus its parent's. That of a root is free until a cycle of odd
// length fixes it.
class OffsetForest {
 public:
  explicit OffsetForest(std::size_t nodes) : nodes_(nodes) {
    for (Vertex node = 0; node < nodes; ++node) nodes_[node].parent = node;
  }

  // Makes the offsets of the two nodes sum to the value if they are still free to. Returns what they leave.
  Wide fit(Vertex u, Vertex v, Wide value) {
    const Path a = climb(u);
    const Path b = climb(v);
    const Wide rest = 2 * value - a.shift - b.shift;
    if (a.root == b.root) {
      if (nodes_[a.root].is_fixed || a.sign != b.sign) return rest / 2;
      nodes_[a.root].is_fixed = true;
      nodes_[a.root].shift = a.sign * rest / 2;
      return 0;
    }
    if (nodes_[a.root].is_fixed && nodes_[b.root].is_fixed) return rest / 2;
    const bool keeps_a = nodes_[a.root].is_fixed || (!nodes_[b.root].is_fixed && a.root < b.root);
    const Path& kept = keeps_a ? a : b;
    const Path& joined = keeps_a ? b : a;
    const int sign = -joined.sign * kept.sign;
    nodes_[joined.root] = {joined.sign * rest - sign * nodes_[kept.root].shift, kept.root, sign};
    return 0;
  }

  Wide offset(Vertex node) { return climb(node).shift / 2; }

 private:
  struct Node {
    Wide shift = 0;
    Vertex parent = 0;
    int sign = 1;
    bool is_fixed = false;
  };

  // A node's doubled offset as it stands, and the sign with which it follows its root's.
  struct Path {
    Wide shift;
    Vertex root;
    int sign;
  };

  // It halves the path as it goes.
  Path climb(Vertex node) {
    Path path{0, node, 1};
    while (nodes_[path.root].parent != path.root) {
      Node& own = nodes_[path.root];
      if (const Node& above = nodes_[own.parent]; above.parent != own.parent)
        own = {own.shift + own.sign * above.shift, above.parent, own.sign * above.sign};
      path = {path.shift + path.sign * own.shift, own.parent, path.sign * own.sign};
    }
    path.shift += path.sign * nodes_[path.root].shift;
    return path;
  }

  std::vector<Node> nodes_;
};

// The optional vertices of a side share one offset, that of the side's first vertex. It becomes part of every
// edge's.
class OffsetFinder {
 public:
  OffsetFinder(const Multigraph& graph, OptionalSides sides,
               const std::function<std::int64_t(std::size_t)>& value_of, Run& run)
      : graph_(&graph),
        sides_(sides),
        value_of_(&value_of),
        poll_(run),
        left_(static_cast<Vertex>(graph.left_vertices())),
        offsets_(static_cast<std::size_t>(graph.vertices())) {}

  // Returns whether the forest leaves no edge more than the limit.
  bool fit_within(Wide limit) {
    OffsetForest forest(offsets_.size());
    if (!all_edges([&](Vertex u, Vertex v, Wide value) {
          return distance_from_0(forest.fit(u, v, value)) <= limit;
        }))
      return false;
    for (Vertex node = 0; node < offsets_.size(); ++node) offsets_[node] = forest.offset(node);
    return true;
  }

  // Each node takes half the mean of what is left on its edges (a damped Jacobi step for least squares).
  void smooth() {
    std::vector<std::pair<Wide, std::int64_t>> totals(offsets_.size());
    all_edges([&](Vertex u, Vertex v, Wide value) {
      for (const Vertex end : {u, v}) {
        totals[end].first += value - offsets_[u] - offsets_[v];
        totals[end].second += 2;
      }
      return true;
    });
    for (Vertex node = 0; node < offsets_.size(); ++node) {
      if (totals[node].second != 0) offsets_[node] += totals[node].first / totals[node].second;
    }
  }

  // Nothing if an offset is further from 0 than the limit, as on a long path.
  std::optional<Offsets> take(Wide step, Wide limit) {
    for (Wide& offset : offsets_) {
      if (distance_from_0(offset) > limit) return std::nullopt;
      offset = offset / step * step;
    }
    Wide per_edge = sides_.left && left_ > 0 ? std::exchange(offsets_.front(), 0) : 0;
    if (sides_.right) per_edge += (graph_->is_bipartite() ? 1 : 2) * std::exchange(offsets_[left_], 0);
    return Offsets{per_edge, std::move(offsets_)};
  }

 private:
  // Calls `holds` with the nodes and the value of each edge but the loops, until that returns false.
  template <class Holds>
  bool all_edges(Holds holds) {
    for (std::size_t index = 0; index < graph_->edges().size(); ++index, poll_.step(4)) {
      const auto u = static_cast<Vertex>(graph_->edges()[index].u);
      const Vertex v = left_ + static_cast<Vertex>(graph_->edges()[index].v);
      if (u != v && !holds(node_of(u), node_of(v), (*value_of_)(index))) return false;
    }
    return true;
  }

  Vertex node_of(Vertex vertex) const {
    if (vertex < left_) return sides_.left ? 0 : vertex;
    return sides_.right ? left_ : vertex;
  }

  const Multigraph* graph_;
  OptionalSides sides_;
  const std::function<std::int64_t(std::size_t)>* value_of_;
  ProgressPoll poll_;
  Vertex left_;
  std::vector<Wide> offsets_;
};

}  // namespace

Wide Offsets::total(std::int64_t size) const {
  return std::accumulate(per_vertex.begin(), per_vertex.end(), per_edge * size);
}

std::optional<Offsets> find_offsets(const Multigraph& graph, OptionalSides sides,
                                    const std::function<std::int64_t(std::size_t)>& value_of, Wide least,
                                    Wide most, Wide step, Run& run) {
  const Wide largest = std::max(-least, most);
  if (most - least >= std::max(least_value_shifted, least_gain * step)) {
    const Reservation memory(run.memory(), 80 * static_cast<double>(graph.vertices()), "The graph");
    if (OffsetFinder finder(graph, sides, value_of, run);
        finder.fit_within((most - least) / least_gain / 2)) {
      for (int pass = 0; pass < smoothing_passes; ++pass) finder.smooth();
      if (std::optional<Offsets> offsets = finder.take(step, least_gain * largest)) return offsets;
    }
  }
  if (largest >= least_value_shifted && least_gain * (most - least) <= largest) return Offsets{least};
  return std::nullopt;
}

}  // namespace pinmatch::engine
