// Exact matching: a perfect matching of exactly this weight, or with exactly these colour counts.
//
//   auto graph = pinmatch::Multigraph::bipartite(2, 2);
//   graph.add_edge(0, 0, 40);
//   graph.add_edge(1, 1, 2);
//   auto check = pinmatch::verify(graph, pinmatch::Matching{0, 1}, pinmatch::Weight{42});
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "pinmatch/common.hpp"

namespace pinmatch {

// Vertices are numbered from 0; in a bipartite graph, on each side. Loops are in no matching.
class PINMATCH_API Multigraph {
 public:
  static constexpr std::int64_t max_vertices = 100'000'000;  // on each side, if bipartite
  static constexpr std::int64_t max_edges = 100'000'000;

  struct Edge {
    std::int32_t u;      // on the left, if bipartite
    std::int32_t v;      // on the right
    std::int64_t value;  // a weight or a colour, as the question has it
  };

  // These and add_edge throw InvalidInput on a vertex out of range or a size past the limits.
  static Multigraph bipartite(std::int64_t left, std::int64_t right);
  static Multigraph general(std::int64_t vertices);

  // Returns the edge's index.
  std::size_t add_edge(std::int64_t u, std::int64_t v, std::int64_t value = 1);

  // Makes room for so many edges in all.
  void reserve(std::size_t edges) { edges_.reserve(edges); }

  bool is_bipartite() const { return bipartite_; }
  std::int64_t vertices() const { return vertices_; }
  std::int64_t left_vertices() const { return left_; }  // 0 unless bipartite
  const std::vector<Edge>& edges() const { return edges_; }

 private:
  Multigraph() = default;

  bool bipartite_ = false;
  std::int64_t vertices_ = 0;
  std::int64_t left_ = 0;
  std::vector<Edge> edges_;
};

// Indices into Multigraph::edges().
using Matching = std::vector<std::size_t>;

struct Weight {
  explicit Weight(std::int64_t total) : value(total) {}

  std::int64_t value;
};

// How many edges of each colour the matching has. Colours that are not listed fill the remaining places.
struct Counts {
  Counts() = default;
  Counts(std::initializer_list<std::pair<const std::int64_t, std::int64_t>> counts) : by_colour(counts) {}

  std::map<std::int64_t, std::int64_t> by_colour;
  std::map<std::int64_t, std::string> names;  // optional: what messages call the colours
};

PINMATCH_API Verification verify(const Multigraph& graph, const Matching& matching);
PINMATCH_API Verification verify(const Multigraph& graph, const Matching& matching, Weight weight);
PINMATCH_API Verification verify(const Multigraph& graph, const Matching& matching, const Counts& counts);

}  // namespace pinmatch
