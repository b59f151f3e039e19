// A b-matching of a bipartite graph as a question for the flow, and the flow's view of the graph.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "engine/matching/oracle/graph.hpp"
#include "problems/capacities.hpp"

namespace pinmatch::engine {

struct FlowProblem {
  const Multigraph* graph;
  std::vector<problems::Ends> ranges;                 // by vertex
  std::function<std::int64_t(std::size_t)> capacity;  // by edge

  // An edge's cost is the graph's times the first, plus the second. Each is 1, 0 or -1, and one is 0.
  int per_cost = 0;
  int per_pair = 0;

  std::optional<std::int64_t> size{};
};

// The side that has the greater need is called the rows, whichever it is in the graph. A node is a vertex by
// its number in the flow, where the rows come first.
class Sides {
 public:
  explicit Sides(const FlowProblem& problem)
      : problem_(&problem),
        left_(static_cast<Vertex>(problem.graph->left_vertices())),
        vertices_(static_cast<Vertex>(problem.ranges.size())) {
    std::array<std::pair<Wide, Vertex>, 2> needs{};
    for (Vertex vertex = 0; vertex < vertices_; ++vertex) {
      needs[vertex < left_ ? 0 : 1].first += problem.ranges[vertex].least;
      ++needs[vertex < left_ ? 0 : 1].second;
    }
    is_turned_ = needs[1] > needs[0];
  }

  const FlowProblem& problem() const { return *problem_; }
  bool is_turned() const { return is_turned_; }  // the rows are on the right
  Vertex rows() const { return is_turned_ ? vertices_ - left_ : left_; }
  Vertex columns() const { return vertices_ - rows(); }
  Vertex vertices() const { return vertices_; }
  Vertex first_left() const { return is_turned_ ? rows() : 0; }
  Vertex first_right() const { return is_turned_ ? 0 : left_; }
  Vertex in_graph(Vertex node) const {
    return !is_turned_ ? node : node < rows() ? node + left_ : node - rows();
  }
  problems::Ends range(Vertex node) const { return problem_->ranges[in_graph(node)]; }

  // Its lower end, or without one its upper end.
  double likely_load(Vertex node) const {
    const auto [least, most] = range(node);
    return static_cast<double>(least > 0 || most == problems::Ends::unlimited ? least : most);
  }

  // Its row and its column.
  std::pair<Vertex, Vertex> ends_of(const Multigraph::Edge& edge) const {
    const auto u = static_cast<Vertex>(edge.u);
    const auto v = static_cast<Vertex>(edge.v);
    return is_turned_ ? std::pair(v, u + rows()) : std::pair(u, v + left_);
  }

 private:
  const FlowProblem* problem_;
  Vertex left_;
  Vertex vertices_;
  bool is_turned_;
};

}  // namespace pinmatch::engine
