#include "cli/input/graph.hpp"

#include "cli/input/words.hpp"

namespace pinmatch::cli {

GraphFile read_graph(const Source& source, const GraphRequest& request) {
  if (trimmed(source.text()).empty()) source.fail("the file is empty");
  try {
    for (const auto read : {read_matrix_market, read_edge_table, read_dimacs}) {
      if (std::optional<GraphFile> file = read(source, request)) return std::move(*file);
    }
  } catch (const InvalidInput& invalid) {
    source.fail(invalid.what());
  }
  source.fail(
      0,
      "this is not a graph in a known format; expected a %%MatrixMarket banner, a DIMACS line \"p asn\" or "
      "\"p edge\", or a CSV header such as left,right,weight");
}

}  // namespace pinmatch::cli
