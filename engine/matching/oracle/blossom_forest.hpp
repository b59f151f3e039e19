// The nested blossoms of the weighted algorithm. A node is a vertex, or a blossom: an odd cycle of nodes. A
// top node is one that is in no blossom.
//
// The matching within a blossom is not stored. It follows from the one vertex that is matched to the outside,
// so an augmentation never has to enter a blossom.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/oracle/graph.hpp"

namespace pinmatch::engine {

// An edge, seen from the node that has `from`.
struct Arc {
  Vertex from = no_vertex;
  Vertex to = no_vertex;
  EdgeIndex edge = 0;

  explicit operator bool() const { return from != no_vertex; }
  Arc reversed() const { return {to, from, edge}; }
};

class BlossomForest {
 public:
  using Node = std::uint32_t;  // the vertices come first
  static constexpr Node no_node = ~Node{0};

  // A child of a blossom, and the arc from it to the next child.
  struct Child {
    Node node;
    Arc onward;
  };

  // Without blossoms it takes no memory, and every vertex stays a top node.
  BlossomForest(Vertex vertices, bool has_blossoms);

  std::size_t most_nodes() const { return std::max<std::size_t>(vertices_, nodes_.size()); }
  bool is_blossom(Node node) const { return node >= vertices_; }
  Node top(Vertex vertex) const { return nodes_.empty() ? vertex : top_of_group_[group_[vertex]]; }
  bool are_together(Vertex u, Vertex v) const { return !nodes_.empty() && group_[u] == group_[v]; }
  std::size_t size(Node node) const { return is_blossom(node) ? nodes_[node].size : 1; }

  template <class Visit>
  void for_each_vertex(Node node, Visit visit) const {
    if (!is_blossom(node)) return visit(node);
    Vertex vertex = nodes_[node].first;
    for (std::size_t left = nodes_[node].size; left > 0; --left, vertex = next_vertex_[vertex]) visit(vertex);
  }

  template <class Visit>
  void for_each_child(Node blossom, Visit visit) const {
    Node child = nodes_[blossom].largest_child;
    do {
      visit(child);
      child = nodes_[child].sibling;
    } while (child != nodes_[blossom].largest_child);
  }

  // Makes a blossom of a cycle of top nodes.
  Node shrink(std::span<const Child> cycle);

  // Undoes that for a top blossom. The cycle begins with the child that has `base`.
  void expand(Node blossom, Vertex base, std::vector<Child>& cycle);

  // Sets mates[v] for each vertex of a top node that is matched by this arc.
  void match_within(Node node, Arc arc, std::vector<Arc>& mates) const;

  // Removes all blossoms.
  void clear();

 private:
  // The vertices of a top node are in one group. A blossom takes over the group of its largest child, so a
  // blossom that grows or shrinks by a little costs only that little.
  struct Record {
    Node parent = no_node;
    Node sibling = no_node;
    Node largest_child = no_node;
    Arc onward{};
    Vertex first = 0;  // its vertices are consecutive in the list of next_vertex_
    Vertex last = 0;
    std::uint32_t size = 1;
    std::uint32_t group = 0;
  };

  Vertex vertices_;
  std::vector<Record> nodes_;
  std::vector<std::uint32_t> group_;
  std::vector<Node> top_of_group_;
  std::vector<Vertex> next_vertex_;
  std::vector<Node> unused_;
};

}  // namespace pinmatch::engine
