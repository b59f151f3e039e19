// A table of vertices: a row for each, with its name and then any columns.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "io/readers/source.hpp"
#include "io/readers/tables.hpp"

namespace pinmatch::io {

struct VertexTable {
  Remarks remarks;  // about its file
  std::int64_t header_line = 0;
  std::vector<std::string> headings{};
  char delimiter = 0;

  // By row.
  std::vector<std::string> names{};
  std::vector<std::int64_t> lines{};
  std::vector<Column> columns{};
};

// `is_known` tells the names that the edges have, and `end_heading` is what their table calls this side.
VertexTable read_vertex_table(Input input, const ReadOptions& options,
                              const std::function<bool(std::string_view)>& is_known,
                              std::string_view end_heading);

}  // namespace pinmatch::io
