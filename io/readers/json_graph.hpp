// A JSON object with a graph in it, under the key "edges" or "table", or with the name of its file under
// "graph".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/json_rows.hpp"
#include "io/readers/tables.hpp"

namespace pinmatch::io {

bool has_graph(std::string_view json);

class JsonGraph {
 public:
  // The source must outlive it.
  explicit JsonGraph(const Source& source);

  // A list of edges or a table may be missing from these.
  Members members() const { return {*source_, object_}; }
  const std::vector<std::string>& keys() const { return object_.keys; }

  // It fails unless exactly one of the three keys is there.
  bool names_a_file() const;

  // Unless it names a file. It takes the key "columns", which names what follows the two ends of an edge.
  GraphTables read(ReadOptions::Sides sides) const;

 private:
  const Source* source_;
  JsonValue object_;
  std::optional<JsonRows> rows_;  // if they are plain
};

}  // namespace pinmatch::io
