// The graph that the solvers work on, and prices on its edges.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/runtime/run.hpp"
#include "problems/wide.hpp"

namespace pinmatch::engine {

using problems::to_double;
using problems::Wide;
using Vertex = std::uint32_t;
using EdgeIndex = std::uint32_t;

inline constexpr Vertex no_vertex = ~Vertex{0};
inline constexpr EdgeIndex no_edge = ~EdgeIndex{0};

// The oracles read only the ends. The colour and the weight are the edge's entries in a Model's rows, and
// are 0 if it has no such rows.
struct Edge {
  Vertex u;  // u < v
  Vertex v;
  std::uint32_t original;  // its index in the user's graph, which outlasts presolve's renumbering
  std::uint32_t colour;    // the row that counts it
  std::int64_t weight;
};

struct Graph {
  bool bipartite = false;
  Vertex left = 0;  // so many of the first vertices are the left side; 0 unless bipartite
  Vertex vertices = 0;
  std::vector<Edge> edges;  // sorted by u and v

  // The degree bounds: an optional vertex is in at most one pair, and any other in exactly one. This is
  // empty if no vertex is optional.
  std::vector<std::uint8_t> optional;

  bool is_perfect() const { return optional.empty(); }
  bool is_optional(Vertex vertex) const { return !optional.empty() && optional[vertex] != 0; }
  void require(Vertex vertex) {
    if (!optional.empty()) optional[vertex] = 0;
  }

  // Of a perfect matching.
  std::size_t pairs() const { return vertices / 2; }
};

// The edges that join each vertex to its mate; of parallel ones, the first.
std::vector<EdgeIndex> edges_of(const Graph& graph, std::span<const Vertex> mate);

// A price for each edge. One of the two lists is in use: `narrow` if 64 bits hold them all.
struct EdgePrices {
  std::vector<std::int64_t> narrow;
  std::vector<Wide> wide;
  Wide largest = 0;  // none is further from 0

  Wide operator[](std::size_t edge) const { return wide.empty() ? narrow[edge] : wide[edge]; }
};

// The edges at each vertex, by ascending neighbour.
class Adjacency {
 public:
  struct Link {
    Vertex to;
    EdgeIndex edge;
  };

  Adjacency(const Graph& graph, Run& run);

  std::span<const Link> operator[](Vertex vertex) const {
    return {links_.data() + ranges_[vertex].begin, links_.data() + ranges_[vertex].end};
  }

  // The links lie in one array, with gaps. A table beside it can hold a number for each.
  std::size_t places() const { return links_.size(); }
  std::size_t first_place(Vertex vertex) const { return ranges_[vertex].begin; }

 private:
  struct Range {
    std::uint32_t begin;
    std::uint32_t end;
  };

  std::vector<Range> ranges_;
  std::vector<Link> links_;
};

}  // namespace pinmatch::engine
