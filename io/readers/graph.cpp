#include "io/readers/graph.hpp"

#include "io/base/words.hpp"

namespace pinmatch::io {

GraphFile read_graph(const Source& source, const GraphRequest& request) {
  if (trimmed(source.text()).empty()) source.fail("the file is empty");
  try {
    for (const auto read : {read_matrix_market, read_edge_table, read_dimacs}) {
      if (std::optional<GraphFile> file = read(source, request)) return std::move(*file);
    }
  } catch (const ReadError&) {
    throw;
  } catch (const InvalidInput& invalid) {
    source.fail(invalid.what());
  }
  source.fail(
      0,
      "this is not a graph in a known format; expected a %%MatrixMarket banner, a DIMACS line \"p asn\" or "
      "\"p edge\", or a CSV header such as left,right,weight");
}

}  // namespace pinmatch::io
