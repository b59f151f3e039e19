// The definitions, checked literally. Nothing here is shared with a solver.
#include <string>

#include "pinmatch/multigraph.hpp"
#include "problems/wide.hpp"
#include "problems/wording.hpp"

namespace pinmatch {

using std::to_string;

Verification verify(const Multigraph& graph, const Matching& matching) {
  const auto vertices = static_cast<std::size_t>(graph.vertices());
  if (2 * matching.size() != vertices) {
    return {"the matching covers " + to_string(2 * matching.size()) + " vertices, but the graph has " +
            to_string(vertices)};
  }
  std::vector<bool> covered(vertices);
  for (const std::size_t index : matching) {
    if (index >= graph.edges().size()) return {"there is no edge " + to_string(index)};
    const Multigraph::Edge& edge = graph.edges()[index];
    for (const std::int64_t end : {std::int64_t{edge.u}, graph.left_vertices() + edge.v}) {
      if (covered[static_cast<std::size_t>(end)])
        return {"edge " + to_string(index) + ", counting from 0, covers a vertex again"};
      covered[static_cast<std::size_t>(end)] = true;
    }
  }
  return {};
}

Verification verify(const Multigraph& graph, const Matching& matching, Weight weight) {
  if (Verification perfect = verify(graph, matching); !perfect) return perfect;
  problems::Wide total = 0;
  for (const std::size_t index : matching) total += graph.edges()[index].value;
  if (total == weight.value) return {};
  return {"the matching weighs " + problems::to_text(total) + ", not " + to_string(weight.value)};
}

Verification verify(const Multigraph& graph, const Matching& matching, const Counts& counts) {
  if (Verification perfect = verify(graph, matching); !perfect) return perfect;
  std::map<std::int64_t, std::int64_t> used;
  for (const std::size_t index : matching) ++used[graph.edges()[index].value];
  for (const auto& [colour, count] : counts.by_colour) {
    if (used[colour] == count) continue;
    return {"the matching's " + problems::count_of_colour(counts, colour) + " is " + to_string(used[colour]) +
            ", not " + to_string(count)};
  }
  return {};
}

}  // namespace pinmatch
