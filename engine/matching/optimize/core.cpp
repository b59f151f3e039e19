#include "engine/matching/optimize/core.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {
namespace {

// The edges that are fixed in turn, or nothing if a vertex that must be matched is left without any. Leaves
// the degree 0 for each vertex that goes.
std::optional<std::vector<EdgeIndex>> find_forced_edges(const Core& core, std::vector<std::uint32_t>& degrees,
                                                        Run& run) {
  const Adjacency adjacency(core.graph, run);
  std::vector<bool> is_matched(degrees.size());
  std::vector<Vertex> urgent;
  for (Vertex vertex = 0; vertex < degrees.size(); ++vertex) {
    degrees[vertex] = static_cast<std::uint32_t>(adjacency[vertex].size());
    if (degrees[vertex] <= 1 && core.is_optional[vertex] == 0) urgent.push_back(vertex);
  }
  std::vector<EdgeIndex> forced;
  while (!urgent.empty()) {
    const Vertex vertex = urgent.back();
    urgent.pop_back();
    if (is_matched[vertex]) continue;
    if (degrees[vertex] == 0) return std::nullopt;
    const auto [mate, edge] =
        *std::ranges::find_if(adjacency[vertex], [&](auto link) { return !is_matched[link.to]; });
    forced.push_back(edge);
    is_matched[vertex] = is_matched[mate] = true;
    degrees[vertex] = degrees[mate] = 0;
    for (const auto link : adjacency[mate]) {
      if (!is_matched[link.to] && --degrees[link.to] <= 1 && core.is_optional[link.to] == 0)
        urgent.push_back(link.to);
    }
  }
  return forced;
}

// Moves the ends of the weight's interval inwards, to weights that the edges' common divisor allows. If the
// number of edges is known, that is the divisor of their differences. Returns whether any is left.
bool round_weights(Core& core) {
  const Model& model = *core.model;
  std::optional<Wide> size;
  if (model.size()) size = *model.size() - std::ssize(core.graph.taken);
  if (const std::uint32_t row = model.size_row();
      row != Model::no_row && core.intervals[row].least == core.intervals[row].most)
    size = core.intervals[row].least;
  const Wide first = size && !core.graph.edges.empty() ? model.weight(core.graph.edges.front().original) : 0;
  Wide step = 0;
  for (auto edge = core.graph.edges.begin(); edge != core.graph.edges.end() && step != 1; ++edge)
    step = problems::gcd(model.weight(edge->original) - first, step);
  if (step <= 1) return true;
  Interval& weights = core.intervals[model.weight_row()];
  const Wide base = size.value_or(0) * first;
  weights.least += problems::residue(base - weights.least, step);
  weights.most -= problems::residue(weights.most - base, step);
  return weights.least <= weights.most;
}

}  // namespace

Core::Core(const Model& its_model, std::span<const std::uint32_t> edges, Run& run)
    : model(&its_model), left(its_model.left()) {
  const Multigraph& whole = model->graph();
  graph.bipartite = whole.is_bipartite();
  graph.vertices = static_cast<Vertex>(whole.vertices());
  graph.edges.reserve(edges.size());
  for (const std::uint32_t index : edges) {
    const auto u = static_cast<Vertex>(whole.edges()[index].u);
    const Vertex v = left + static_cast<Vertex>(whole.edges()[index].v);
    if (u != v) graph.edges.push_back({std::min(u, v), std::max(u, v), index, index});
  }
  sort_edges(graph, run);
  follow(its_model);
}

void Core::follow(const Model& sized) {
  intervals = sized.intervals();
  is_optional.resize(graph.vertices);
  for (Vertex vertex = 0; vertex < graph.vertices; ++vertex)
    is_optional[vertex] = sized.is_optional(vertex) ? 1 : 0;
}

double core_bytes(const Model& model, double vertices, double edges) {
  const auto rows = static_cast<double>(model.intervals().size());
  const double of_master = rows == 0 && model.size() ? 0 : (rows + 16) * (64 * rows + 8 * vertices + 256);
  return 1.5 * problem_bytes(vertices, edges) + of_master;
}

std::vector<Wide> Core::sums_of(std::span<const EdgeIndex> matching) const {
  std::vector<Wide> sums(intervals.size());
  for (const EdgeIndex index : matching) model->add_to(sums, graph.edges[index].original, 1);
  return sums;
}

std::vector<EdgeIndex> Core::edges_within(std::span<const std::uint32_t> originals) const {
  // Both lists are in the order of the edges' lower ends.
  std::vector<EdgeIndex> edges;
  EdgeIndex index = 0;
  for (const std::uint32_t original : originals) {
    while (graph.edges.at(index).original != original) ++index;
    edges.push_back(index);
  }
  return edges;
}

Wide Core::cost_of(std::span<const EdgeIndex> matching) const {
  Wide cost = 0;
  for (const EdgeIndex index : matching) cost += model->cost(graph.edges[index].original);
  return cost;
}

std::optional<Solution> Core::solution_of(std::span<const EdgeIndex> matching) const {
  const std::vector<Wide> sums = sums_of(matching);
  for (std::size_t row = 0; row < sums.size(); ++row) {
    if (intervals[row].distance_to(sums[row]) > 0) return std::nullopt;
  }
  return Solution{fixed_cost + cost_of(matching), complete_with(graph, matching)};
}

bool Core::shrink(Run& run) {
  std::vector<std::uint32_t> degrees(graph.vertices);
  const std::optional<std::vector<EdgeIndex>> forced = find_forced_edges(*this, degrees, run);
  if (!forced) return false;
  const std::vector<Wide> sums = sums_of(*forced);
  for (std::size_t row = 0; row < sums.size(); ++row) {
    intervals[row].least -= sums[row];
    intervals[row].most -= sums[row];
    if (row != model->weight_row() && intervals[row].most < 0) return false;
  }
  fixed_cost += cost_of(*forced);
  graph.taken = complete_with(graph, *forced);

  std::vector<Vertex> numbers(graph.vertices, no_vertex);
  const Vertex old_left = std::exchange(left, 0);
  graph.vertices = 0;
  for (Vertex vertex = 0; vertex < numbers.size(); ++vertex) {
    if (degrees[vertex] == 0) continue;
    is_optional[graph.vertices] = is_optional[vertex];
    numbers[vertex] = graph.vertices++;
    if (vertex < old_left) ++left;
  }
  is_optional.resize(graph.vertices);
  renumber(graph.edges, numbers);
  return model->weight_row() == Model::no_row || round_weights(*this);
}

}  // namespace pinmatch::engine
