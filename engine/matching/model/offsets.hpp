// Offsets: the part of the edges' weights, or costs, that every solution has in common. A number that is
// added to all edges at a vertex that must be matched changes each total alike, and so does one that is added
// to all edges if the size is known. Left in, a large one would hide the differences from floating point.
//
// A union-find forest gives the vertices offsets that leave nothing on its own edges, and every other edge is
// tested as it comes. So the time is at most about linear in the edges, and for ordinary numbers the first
// cycle ends it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

struct Offsets {
  Wide per_edge = 0;
  std::vector<Wide> per_vertex{};  // 0 for an optional vertex; empty if all are 0

  Wide of_vertex(Vertex vertex) const { return per_vertex.empty() ? 0 : per_vertex[vertex]; }
  Wide of_edge(Vertex u, Vertex v) const { return per_edge + of_vertex(u) + of_vertex(v); }

  // Of any solution with so many edges.
  Wide total(std::int64_t size) const;
};

// Which sides have optional vertices. All vertices of a general graph are on the right.
struct OptionalSides {
  bool left;
  bool right;
};

// For matchings of a known size. The values, by edge, lie from `least` to `most`. Returns nothing unless the
// offsets leave numbers that are far nearer 0. They are multiples of `step`, as the values are.
std::optional<Offsets> find_offsets(const Multigraph& graph, OptionalSides sides,
                                    const std::function<std::int64_t(std::size_t)>& value_of, Wide least,
                                    Wide most, Wide step, Run& run);

}  // namespace pinmatch::engine
