#include "engine/matching/presolve/duals.hpp"

namespace pinmatch::engine {

std::vector<Wide> plain_potentials(const Duals& duals) {
  const problems::SharedPrices shared(duals.sets);
  std::vector<Wide> potentials = duals.potentials;
  for (std::size_t vertex = 0; vertex < potentials.size(); ++vertex)
    potentials[vertex] -= shared(vertex, vertex) / 2;
  return potentials;
}

bool mark_too_costly(const Problem& problem, EdgeCosts costs, const Duals& duals, Wide most,
                     std::vector<bool>& marked, Run& run) {
  const Wide slack = 2 * most - duals.total;
  bool is_any_new = false;
  for_each_reduced_cost(problem, costs, duals, run, [&](std::size_t index, Wide reduced) {
    if (reduced > slack && !marked[index]) marked[index] = is_any_new = true;
  });
  return is_any_new;
}

}  // namespace pinmatch::engine
