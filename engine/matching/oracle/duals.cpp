#include "engine/matching/oracle/duals.hpp"

#include <algorithm>

#include "engine/runtime/answer.hpp"

namespace pinmatch::engine {

std::vector<Wide> plain_potentials(const Duals& duals) {
  const problems::SharedPrices shared(duals.sets);
  std::vector<Wide> potentials = duals.potentials;
  for (std::size_t vertex = 0; vertex < potentials.size(); ++vertex)
    potentials[vertex] -= shared(vertex, vertex) / 2;
  return potentials;
}

bool mark_too_costly(const Graph& graph, const EdgePrices& prices, const Duals& duals, Wide slack,
                     std::vector<bool>& marked, Run& run) {
  bool is_any_new = false;
  for_each_reduced_cost(graph, prices, duals, run, [&](std::size_t index, Wide reduced) {
    if (reduced > slack && !marked[index]) marked[index] = is_any_new = true;
  });
  return is_any_new;
}

void check_duals(const Graph& graph, const Duals& duals, bool fit_all_edges) {
  bool are_valid =
      fit_all_edges && std::ranges::all_of(duals.sets.prices, [](Wide price) { return price >= 0; });
  Wide total = 0;
  const std::vector<std::int64_t> sizes = problems::sizes_of(duals.sets);
  for (std::size_t set = 0; set < sizes.size(); ++set) total -= duals.sets.prices[set] * (sizes[set] / 2);
  for (Vertex vertex = 0; vertex < graph.vertices; ++vertex) {
    total += duals.potentials[vertex];
    are_valid = are_valid && (!graph.is_optional(vertex) || duals.potentials[vertex] <= 0);
  }
  if (!are_valid || total != duals.total) insist({"the duals do not prove the bound"});
}

}  // namespace pinmatch::engine
