#include "engine/matching/questions.hpp"

#include "problems/wording.hpp"

namespace pinmatch::engine {

void check_matching_method(const Run& run) {
  const Method method = run.options().method;
  if (method != Method::automatic && method != Method::algebraic && method != Method::search)
    throw InvalidInput("the methods for matching are auto, algebraic and search");
}

Reservation admit_graph(const Multigraph& graph, Run& run) {
  Reservation reservation(
      run.memory(),
      problem_bytes(static_cast<double>(graph.vertices()), static_cast<double>(graph.edges().size())),
      "The graph");
  run.progress().begin(Phase::presolving, 0);
  return reservation;
}

Refutation refute_by_total(const Multigraph& graph, const Counts& counts) {
  Wide total = 0;
  for (const auto& [colour, count] : counts.by_colour) {
    if (count < 0) throw InvalidInput("the count " + std::to_string(count) + " is negative");
    total += count;
  }
  if (total <= graph.vertices() / 2) return std::nullopt;
  return "The counts sum to " + problems::to_text(total) + ", but a perfect matching has " +
         problems::plural(graph.vertices() / 2, "edge") + ".";
}

}  // namespace pinmatch::engine
