// Graphs from Matrix Market, DIMACS and CSV. The content tells the format, not the file's name.
#pragma once

#include <cstdint>
#include <optional>

#include "io/readers/labels.hpp"
#include "io/readers/source.hpp"

namespace pinmatch::io {

struct GraphRequest {
  EdgeValues::Meaning meaning = EdgeValues::Meaning::none;
  bool general = false;
  std::int64_t scale = 1;
};

GraphFile read_graph(const Source& source, const GraphRequest& request);

// One per format; nothing if the source is in another.
std::optional<GraphFile> read_matrix_market(const Source& source, const GraphRequest& request);
std::optional<GraphFile> read_dimacs(const Source& source, const GraphRequest& request);
std::optional<GraphFile> read_edge_table(const Source& source, const GraphRequest& request);

}  // namespace pinmatch::io
