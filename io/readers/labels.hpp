// How a graph's file spells its vertices and values, so that a result can spell them alike.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>

#include "io/readers/edge_values.hpp"
#include "pinmatch/io.hpp"

struct pinmatch::detail::GraphLabels {
  io::EdgeValues values;
  std::int64_t vertices;
  std::function<io::Label(std::int64_t)> vertex;  // in a bipartite graph the right side follows the left
};

namespace pinmatch::io {

GraphFile labelled(Multigraph graph, EdgeValues values, std::function<Label(std::int64_t)> vertex_label);

// Throws InvalidInput if there is no such vertex.
Label vertex_label(const GraphFile& file, std::int64_t vertex);

// Its two ends and its value. Throws InvalidInput if there is no such edge.
std::array<Label, 3> edge_labels(const GraphFile& file, std::size_t index);

// The label of each value that an edge has.
std::map<std::int64_t, Label> value_labels(const GraphFile& file);

}  // namespace pinmatch::io
