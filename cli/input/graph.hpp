// Graphs from Matrix Market, DIMACS and CSV. The content tells the format, not the file's name.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "cli/input/edge_values.hpp"
#include "cli/input/source.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::cli {

struct GraphRequest {
  EdgeValues::Meaning meaning = EdgeValues::Meaning::none;
  bool general = false;
  std::int64_t scale = 1;
};

struct GraphFile {
  Multigraph graph;
  EdgeValues values;
  // The file's name for a vertex. In a bipartite graph the right side's numbers follow the left side's.
  std::function<Label(std::int64_t)> vertex_label;
  std::optional<std::int64_t> target;  // the file's own, if the request asks no question
  std::string long_target{};           // the same, if it is past 64 bits
};

// The source must outlive the result.
GraphFile read_graph(const Source& source, const GraphRequest& request);

// One per format; nothing if the source is in another.
std::optional<GraphFile> read_matrix_market(const Source& source, const GraphRequest& request);
std::optional<GraphFile> read_dimacs(const Source& source, const GraphRequest& request);
std::optional<GraphFile> read_edge_table(const Source& source, const GraphRequest& request);

}  // namespace pinmatch::cli
