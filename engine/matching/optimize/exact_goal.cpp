#include "engine/matching/optimize/exact_goal.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pinmatch::engine {
namespace {

// `value_of` is for the core's edges, and the padding gets `padding`.
template <class ValueOf>
Problem padded(const Core& core, std::int64_t padding, ValueOf value_of, Run& run) {
  const Vertex vertices = core.graph.vertices;
  const bool is_mirrored = std::ranges::count(core.is_optional, 1) > 0;
  Problem problem{core.graph.bipartite, is_mirrored ? 2 * vertices : vertices, {}, false, {}, {}, {}};
  // In a bipartite graph, the left side and the image of the right one come first.
  const auto own = [&](Vertex vertex) {
    return is_mirrored && vertex >= core.left ? vertices + vertex : vertex;
  };
  const auto image = [&](Vertex vertex) { return vertex >= core.left ? vertex : vertices + vertex; };
  const auto past = static_cast<std::uint32_t>(core.graph.edges.size());
  const auto add = [&](Vertex u, Vertex v, std::uint32_t original, std::int64_t value) {
    problem.edges.push_back({std::min(u, v), std::max(u, v), original, value});
  };
  for (EdgeIndex index = 0; index < past; ++index) {
    const Edge& edge = core.graph.edges[index];
    add(own(edge.u), own(edge.v), index, value_of(edge.original));
    if (is_mirrored) add(image(edge.u), image(edge.v), past, padding);
  }
  for (Vertex vertex = 0; vertex < vertices; ++vertex) {
    if (core.is_optional[vertex] != 0) add(own(vertex), image(vertex), past, padding);
  }
  sort_edges(problem, run);
  return problem;
}

// Whole numbers with the same sum, rounded, each next to its own (the largest remainders).
std::vector<Wide> round_together(const std::vector<double>& numbers) {
  std::vector<Wide> wholes;
  std::vector<std::pair<double, std::size_t>> remainders;
  double spare = 0;
  for (const double number : numbers) {
    const double whole = std::floor(std::max(0.0, number) + 1e-6);
    wholes.push_back(static_cast<Wide>(whole));
    remainders.emplace_back(whole - number, remainders.size());
    spare += number - whole;
  }
  std::ranges::sort(remainders);
  for (std::size_t rank = 0; rank < remainders.size() && static_cast<double>(rank) + 0.5 < spare; ++rank)
    ++wholes[remainders[rank].second];
  return wholes;
}

}  // namespace

std::optional<ExactGoal> exact_goal_near(const Core& core, std::span<const double> sums, Run& run) {
  const Model& model = *core.model;
  const bool is_perfect = std::ranges::count(core.is_optional, 1) == 0;
  if (core.graph.vertices == 0 || (is_perfect && (core.graph.bipartite ? 2 * core.left != core.graph.vertices
                                                                       : core.graph.vertices % 2 != 0)))
    return std::nullopt;
  const bool are_single = std::ranges::all_of(
      core.intervals, [](const Interval& interval) { return interval.least == interval.most; });
  const std::size_t colours = model.colour_rows();
  if (model.has_only_a_weight()) {
    const Interval& interval = core.intervals.front();
    Problem problem = padded(
        core, 0, [&](std::uint32_t edge) { return model.weight(edge); }, run);
    problem.constraints = {weight_constraint(
        std::clamp(static_cast<Wide>(std::round(sums.front())), interval.least, interval.most))};
    return ExactGoal{std::move(problem), interval.least == interval.most};
  }

  // The classes are the colours' rows, the other colours, and the padding.
  const auto class_of = [&](std::uint32_t edge) {
    return static_cast<std::int64_t>(std::min<std::size_t>(model.colour_row(edge), colours));
  };
  Problem problem = padded(core, static_cast<std::int64_t>(colours) + 1, class_of, run);
  problem.by_colour = true;
  std::vector<double> counts(sums.begin(), sums.begin() + static_cast<std::ptrdiff_t>(colours));
  counts.push_back(sums.back() - std::accumulate(counts.begin(), counts.end(), 0.0));
  std::vector<Wide> targets = round_together(counts);
  targets.push_back(static_cast<Wide>(problem.pairs()) -
                    std::accumulate(targets.begin(), targets.end(), Wide{0}));
  bool is_equivalent = are_single && is_perfect && targets.back() == 0;
  for (std::size_t row = 0; row < targets.size(); ++row) {
    if (targets[row] < 0) return std::nullopt;
    problem.constraints.push_back(weight_constraint(targets[row]));
    is_equivalent = is_equivalent && (row >= colours || targets[row] == core.intervals[row].least);
  }
  return ExactGoal{std::move(problem), is_equivalent};
}

}  // namespace pinmatch::engine
