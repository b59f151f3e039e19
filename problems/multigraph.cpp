#include "pinmatch/multigraph.hpp"

#include <string>

namespace pinmatch {
namespace {

std::int64_t checked_size(std::int64_t vertices) {
  if (vertices < 0 || vertices > Multigraph::max_vertices) {
    throw InvalidInput("the number of vertices must be from 0 to " +
                       std::to_string(Multigraph::max_vertices) + ", not " + std::to_string(vertices));
  }
  return vertices;
}

std::int32_t checked_vertex(std::int64_t vertex, std::int64_t size) {
  if (vertex < 0 || vertex >= size) {
    throw InvalidInput("there is no vertex " + std::to_string(vertex) + " among " + std::to_string(size) +
                       " numbered from 0");
  }
  return static_cast<std::int32_t>(vertex);
}

}  // namespace

Multigraph Multigraph::bipartite(std::int64_t left, std::int64_t right) {
  Multigraph graph;
  graph.bipartite_ = true;
  graph.left_ = checked_size(left);
  graph.vertices_ = left + checked_size(right);
  return graph;
}

Multigraph Multigraph::general(std::int64_t vertices) {
  Multigraph graph;
  graph.vertices_ = checked_size(vertices);
  return graph;
}

std::size_t Multigraph::add_edge(std::int64_t u, std::int64_t v, std::int64_t value) {
  if (edges_.size() == static_cast<std::size_t>(max_edges)) {
    throw InvalidInput("there are more than " + std::to_string(max_edges) + " edges, which is the limit");
  }
  edges_.push_back(
      {checked_vertex(u, bipartite_ ? left_ : vertices_), checked_vertex(v, vertices_ - left_), value});
  return edges_.size() - 1;
}

}  // namespace pinmatch
