#include "engine/matching/relax/coarse.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "engine/matching/relax/edge_scan.hpp"
#include "engine/matching/relax/root.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

constexpr std::size_t coarsening = 3;

// Every third vertex of each side, in the order of their total costs, so that the sample is spread like the
// whole.
std::vector<bool> sample_vertices(const Multigraph& graph) {
  const auto left = static_cast<Vertex>(graph.left_vertices());
  std::vector<std::pair<double, Vertex>> totals(static_cast<std::size_t>(graph.vertices()));
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const auto cost = static_cast<double>(graph.cost(index));
    totals[static_cast<Vertex>(graph.edges()[index].u)].first += cost;
    totals[left + static_cast<Vertex>(graph.edges()[index].v)].first += cost;
  }
  for (Vertex vertex = 0; vertex < totals.size(); ++vertex) totals[vertex].second = vertex;
  std::vector<bool> is_sampled(totals.size());
  for (const std::span side : {std::span(totals).first(left), std::span(totals).subspan(left)}) {
    std::sort(side.begin(), side.end());
    for (std::size_t rank = 0; rank < side.size(); rank += coarsening)
      is_sampled[side[std::min(rank + 1, side.size() - 1)].second] = true;
  }
  return is_sampled;
}

}  // namespace

std::vector<Wide> coarse_potentials(const Formulation& formulation, Run& run) {
  const Multigraph& graph = formulation.graph();
  const auto left = static_cast<Vertex>(graph.left_vertices());
  const Reservation memory(
      run.memory(),
      8 * static_cast<double>(graph.edges().size()) + 64 * static_cast<double>(graph.vertices()),
      "The graph");
  const std::vector<bool> is_sampled = sample_vertices(graph);
  std::vector<std::int64_t> numbers(is_sampled.size(), -1);  // on each side
  std::array<std::int64_t, 2> sizes{};
  for (Vertex vertex = 0; vertex < numbers.size(); ++vertex) {
    if (is_sampled[vertex]) numbers[vertex] = sizes[vertex < left ? 0 : 1]++;
  }
  Multigraph sample = Multigraph::bipartite(sizes[0], sizes[1]);
  sample.reserve(graph.edges().size() / (coarsening * coarsening - 1));
  ProgressPoll poll(run);
  for (std::size_t index = 0; index < graph.edges().size(); ++index, poll.step()) {
    const std::int64_t u = numbers[static_cast<Vertex>(graph.edges()[index].u)];
    const std::int64_t v = u < 0 ? -1 : numbers[left + static_cast<Vertex>(graph.edges()[index].v)];
    if (v >= 0) sample.add_edge(u, v, graph.cost(index));
  }
  const Goal goal{formulation.goal().objective, Goal::Size::exact, problems::most_edges(sample)};
  Formulation small(sample, goal, run);
  Root root(small, run);
  std::vector<Wide> potentials(numbers.size());
  if (root.find_shortfall()) return potentials;
  Incumbent incumbent{-small.most_cost(), small.most_cost()};
  root.solve(incumbent, [](Wide /*bound*/) {});

  for (Vertex vertex = left; vertex < numbers.size(); ++vertex) {
    if (!is_sampled[vertex]) continue;
    const auto own = static_cast<Vertex>(sizes[0] + numbers[vertex]);
    potentials[vertex] = root.relaxation().bound().duals.potentials[own] +
                         2 * small.frame().objective.sign * small.cost_offsets().of_vertex(own);
  }
  fit_side(formulation, true, is_sampled, potentials, run);
  fit_side(formulation, false, std::vector<bool>(numbers.size(), true), potentials, run);
  return potentials;
}

}  // namespace pinmatch::engine
