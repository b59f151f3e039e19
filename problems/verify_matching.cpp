// The definitions, checked literally. Nothing here is shared with a solver.
#include <string>

#include "problems/goals.hpp"
#include "problems/wording.hpp"

namespace pinmatch {
namespace {

using std::to_string;

bool is_within(problems::Wide value, const Range& range) {
  return (!range.least || value >= *range.least) && (!range.most || value <= *range.most);
}

Verification verify_disjoint(const Multigraph& graph, const Matching& matching) {
  std::vector<bool> covered(static_cast<std::size_t>(graph.vertices()));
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

}  // namespace

Verification problems::verify_matching(const Multigraph& graph, const Matching& matching, const Goal& goal) {
  if (goal.size == Goal::Size::perfect && 2 * std::ssize(matching) != graph.vertices()) {
    return {"the matching covers " + to_string(2 * matching.size()) + " vertices, but the graph has " +
            to_string(graph.vertices())};
  }
  if (const auto edges = edges_asked(graph, goal); edges && *edges != std::ssize(matching))
    return {"the matching has " + plural(std::ssize(matching), "edge") + ", not " + to_string(*edges)};
  if (Verification disjoint = verify_disjoint(graph, matching); !disjoint) return disjoint;
  Wide weight = 0;
  std::map<std::int64_t, std::int64_t> used;
  for (const std::size_t index : matching) {
    weight += graph.edges()[index].value;
    if (!goal.counts.empty()) ++used[graph.colour(index)];
  }
  if (!is_within(weight, goal.weight))
    return {"the matching weighs " + to_text(weight) + ", not " + range_text(goal.weight)};
  for (const auto& [colour, range] : goal.counts) {
    if (is_within(used[colour], range)) continue;
    return {"the matching's " + count_of_colour(goal, colour) + " is " + to_string(used[colour]) + ", not " +
            range_text(range)};
  }
  return {};
}

Verification verify(const Multigraph& graph, const Matching& matching) {
  return problems::verify_matching(graph, matching, {});
}

Verification verify(const Multigraph& graph, const Matching& matching, Weight weight) {
  return problems::verify_matching(graph, matching, problems::goal_of(weight));
}

Verification verify(const Multigraph& graph, const Matching& matching, const Counts& counts) {
  return problems::verify_matching(graph, matching, problems::goal_of(counts));
}

}  // namespace pinmatch
