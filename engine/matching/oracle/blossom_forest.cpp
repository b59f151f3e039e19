#include "engine/matching/oracle/blossom_forest.hpp"

#include <cassert>
#include <utility>

namespace pinmatch::engine {

BlossomForest::BlossomForest(Vertex vertices, bool has_blossoms) : vertices_(vertices) {
  if (!has_blossoms) return;
  nodes_.resize(vertices + vertices / 2);  // a blossom has three children or more
  group_.resize(vertices);
  top_of_group_.resize(vertices);
  next_vertex_.resize(vertices);
  clear();
}

void BlossomForest::clear() {
  for (Vertex vertex = 0; vertex < group_.size(); ++vertex) {
    nodes_[vertex] = {.first = vertex, .last = vertex, .group = vertex};
    group_[vertex] = top_of_group_[vertex] = vertex;
  }
  unused_.clear();
  for (auto node = static_cast<Node>(nodes_.size()); node > vertices_;) unused_.push_back(--node);
}

BlossomForest::Node BlossomForest::shrink(std::span<const Child> cycle) {
  assert(cycle.size() % 2 == 1 && !unused_.empty());
  const Node blossom = unused_.back();
  unused_.pop_back();
  const Node largest = std::ranges::max(cycle, {}, [&](const Child& child) { return size(child.node); }).node;
  Record& made = nodes_[blossom] = nodes_[largest];
  made.parent = no_node;
  made.largest_child = largest;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    Record& child = nodes_[cycle[i].node];
    child.parent = blossom;
    child.sibling = cycle[i + 1 == cycle.size() ? 0 : i + 1].node;
    child.onward = cycle[i].onward;
    if (cycle[i].node == largest) continue;
    for_each_vertex(cycle[i].node, [&](Vertex vertex) { group_[vertex] = made.group; });
    next_vertex_[std::exchange(made.last, child.last)] = child.first;
    made.size += child.size;
  }
  return top_of_group_[made.group] = blossom;
}

void BlossomForest::expand(Node blossom, Vertex base, std::vector<Child>& cycle) {
  for_each_child(blossom, [&](Node node) {
    Record& child = nodes_[node];
    child.parent = no_node;
    top_of_group_[child.group] = node;
    if (node != nodes_[blossom].largest_child)
      for_each_vertex(node, [&](Vertex vertex) { group_[vertex] = child.group; });
  });
  unused_.push_back(blossom);
  cycle.clear();
  for (Node node = top(base); cycle.empty() || node != cycle.front().node; node = nodes_[node].sibling)
    cycle.push_back({node, nodes_[node].onward});
}

void BlossomForest::match_within(Node node, Arc arc, std::vector<Arc>& mates) const {
  mates[arc.from] = arc;
  if (!is_blossom(node)) return;
  std::vector<Child> open{{node, arc}};
  while (!open.empty()) {
    const auto [outer, matched] = open.back();
    open.pop_back();
    mates[matched.from] = matched;
    // At each level, the child with that vertex is the base, and the others pair up along the cycle.
    for (Node base = matched.from; base != outer; base = nodes_[base].parent) {
      for (Node first = nodes_[base].sibling; first != base; first = nodes_[nodes_[first].sibling].sibling) {
        open.push_back({first, nodes_[first].onward});
        open.push_back({nodes_[first].sibling, nodes_[first].onward.reversed()});
      }
    }
  }
}

}  // namespace pinmatch::engine
