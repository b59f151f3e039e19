#include "engine/matching/presolve/problem.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/runtime/progress_poll.hpp"
#include "problems/wording.hpp"

namespace pinmatch::engine {
namespace {

// Larger than any distance between a target and a perfect matching.
constexpr Wide unbounded = Wide{1} << 100U;

bool are_sorted_and_distinct(const std::vector<Edge>& edges) {
  const auto is_not_before = [](const Edge& a, const Edge& b) {
    return std::tie(a.u, a.v, a.value) >= std::tie(b.u, b.v, b.value);
  };
  return std::adjacent_find(edges.begin(), edges.end(), is_not_before) == edges.end();
}

// `value_of` gives an edge's value in the problem.
template <class ValueOf>
Problem with_edges(const Multigraph& graph, Run& run, ValueOf value_of) {
  Problem problem;
  problem.bipartite = graph.is_bipartite();
  problem.vertices = static_cast<Vertex>(graph.vertices());
  problem.edges.reserve(graph.edges().size());
  ProgressPoll poll(run);
  for (std::uint32_t index = 0; index < graph.edges().size(); ++index) {
    const Multigraph::Edge& edge = graph.edges()[index];
    const auto u = static_cast<Vertex>(edge.u);
    const auto v = static_cast<Vertex>(graph.left_vertices() + edge.v);
    if (u != v) problem.edges.push_back({std::min(u, v), std::max(u, v), index, value_of(index)});
    poll.step();
  }
  sort_edges(problem, run);
  return problem;
}

}  // namespace

double problem_bytes(double vertices, double edges) { return 300 * vertices + 120 * edges + 0x1p14; }

Reservation reserve_copy(const Problem& problem, Run& run) {
  return {run.memory(),
          200.0 * problem.vertices + 3 * sizeof(Edge) * static_cast<double>(problem.edges.size()),
          "The graph"};
}

Refutation refute_by_size(const Multigraph& graph) {
  using std::to_string;
  const std::int64_t left = graph.left_vertices();
  if (graph.is_bipartite() && 2 * left != graph.vertices()) {
    return "The sides differ in size, " + to_string(left) + " against " + to_string(graph.vertices() - left) +
           ", so there is no perfect matching.";
  }
  if (graph.vertices() % 2 != 0) {
    return "The number of vertices, " + to_string(graph.vertices()) +
           ", is odd, so there is no perfect matching.";
  }
  if (static_cast<std::int64_t>(graph.edges().size()) < graph.vertices() / 2) {
    return "There are too few edges for a perfect matching of " + to_string(graph.vertices()) + " vertices.";
  }
  return std::nullopt;
}

SideConstraint weight_constraint(Wide target) { return {target, target, unbounded, unbounded, {}}; }

Problem weight_problem(const Multigraph& graph, std::optional<Weight> weight, Run& run) {
  Problem problem =
      with_edges(graph, run, [&](std::size_t index) { return weight ? graph.edges()[index].value : 0; });
  problem.constraints.push_back(weight_constraint(weight ? weight->value : 0));
  return problem;
}

Problem colour_problem(const Multigraph& graph, const Counts& counts, Run& run) {
  std::vector<std::int64_t> colours;
  std::vector<SideConstraint> constraints;
  Wide others = graph.vertices() / 2;
  for (const auto& [colour, count] : counts.by_colour) {
    colours.push_back(colour);
    constraints.push_back({count, count, unbounded, unbounded, problems::name_of_colour(counts, colour)});
    others -= count;
  }
  assert(others >= 0);
  constraints.push_back({others, others, unbounded, unbounded, {}});

  Problem problem = with_edges(graph, run, [&](std::size_t index) {
    const std::int64_t colour = graph.colour(index);
    const auto listed = std::lower_bound(colours.begin(), colours.end(), colour);
    return (listed != colours.end() && *listed == colour ? listed : colours.end()) - colours.begin();
  });
  problem.by_colour = true;
  problem.constraints = std::move(constraints);
  return problem;
}

void sort_edges(Problem& problem, Run& run) {
  if (are_sorted_and_distinct(problem.edges)) return;
  // By u with a counting sort and then vertex by vertex, which is quick and can be interrupted.
  ProgressPoll poll(run);
  std::vector<std::uint32_t> end(problem.vertices + 1);
  for (const Edge& edge : problem.edges) ++end[edge.u + 1];
  std::partial_sum(end.begin(), end.end(), end.begin());
  std::vector<Edge> sorted(problem.edges.size());
  for (const Edge& edge : problem.edges) {
    sorted[end[edge.u]++] = edge;
    poll.step(4);
  }
  problem.edges.clear();
  auto first = sorted.begin();
  for (Vertex u = 0; u < problem.vertices; ++u) {
    const auto last = sorted.begin() + end[u];
    const auto is_before = [&](const Edge& a, const Edge& b) {
      poll.step();
      return std::tie(a.v, a.value, a.original) < std::tie(b.v, b.value, b.original);
    };
    if (!std::is_sorted(first, last, is_before)) std::sort(first, last, is_before);
    std::unique_copy(first, last, std::back_inserter(problem.edges),
                     [](const Edge& a, const Edge& b) { return a.v == b.v && a.value == b.value; });
    first = last;
  }
}

bool erase_edges(Problem& problem, const std::vector<bool>& marked) {
  auto kept = static_cast<std::size_t>(std::find(marked.begin(), marked.end(), true) - marked.begin());
  for (std::size_t index = kept; index < marked.size(); ++index) {
    if (!marked[index]) problem.edges[kept++] = problem.edges[index];
  }
  problem.edges.resize(kept);
  return kept < marked.size();
}

void renumber(std::vector<Edge>& edges, std::span<const Vertex> numbers) {
  for (Edge& edge : edges) {
    edge.u = numbers[edge.u];
    edge.v = numbers[edge.v];
  }
  std::erase_if(edges, [](const Edge& edge) { return edge.u == no_vertex || edge.v == no_vertex; });
}

void take(Problem& problem, std::span<const EdgeIndex> chosen) {
  if (chosen.empty()) return;
  std::vector<Vertex> renumbered(problem.vertices);
  for (const EdgeIndex index : chosen) {
    const Edge& edge = problem.edges[index];
    assert(renumbered[edge.u] != no_vertex && renumbered[edge.v] != no_vertex);  // they are disjoint
    renumbered[edge.u] = renumbered[edge.v] = no_vertex;
    problem.taken.push_back(edge.original);
    if (problem.by_colour) {
      --problem.constraints[static_cast<std::size_t>(edge.value)].target;
    } else {
      problem.constraints.front().target -= edge.value;
    }
  }
  problem.vertices = 0;
  for (Vertex& number : renumbered) {
    if (number != no_vertex) number = problem.vertices++;
  }
  renumber(problem.edges, renumbered);
  std::vector<Vertex> mate;
  for (Vertex vertex = 0; vertex < problem.mate.size(); ++vertex) {
    if (renumbered[vertex] != no_vertex) mate.push_back(renumbered[problem.mate[vertex]]);
  }
  // The matching survives only if the chosen edges were part of it.
  if (std::find(mate.begin(), mate.end(), no_vertex) != mate.end()) mate.clear();
  problem.mate = std::move(mate);
}

std::vector<EdgeIndex> edges_of_mates(const Problem& problem) { return edges_of(problem, problem.mate); }

std::vector<EdgeIndex> edges_of(const Problem& problem, std::span<const Vertex> mate) {
  assert(mate.size() == problem.vertices);
  std::vector<EdgeIndex> matching;
  matching.reserve(problem.pairs());
  Vertex previous = no_vertex;
  for (EdgeIndex index = 0; index < problem.edges.size(); ++index) {
    const Edge& edge = problem.edges[index];
    if (mate[edge.u] == edge.v && std::exchange(previous, edge.u) != edge.u) matching.push_back(index);
  }
  return matching;
}

std::vector<std::uint32_t> complete_with(const Problem& problem, std::span<const EdgeIndex> matching) {
  std::vector<std::uint32_t> edges = problem.taken;
  for (const EdgeIndex index : matching) edges.push_back(problem.edges[index].original);
  return edges;
}

std::vector<std::uint32_t> complete_with_mates(const Problem& problem) {
  return complete_with(problem, edges_of_mates(problem));
}

std::vector<Wide> excess_of(const Problem& problem, std::span<const EdgeIndex> matching) {
  std::vector<Wide> excess;
  for (const SideConstraint& constraint : problem.constraints) excess.push_back(-constraint.target);
  for (const EdgeIndex index : matching) {
    const std::int64_t value = problem.edges[index].value;
    excess[problem.by_colour ? static_cast<std::size_t>(value) : 0] += problem.by_colour ? 1 : value;
  }
  return excess;
}

bool meets_goal(const Problem& problem, std::span<const EdgeIndex> matching) {
  return std::ranges::all_of(excess_of(problem, matching), [](Wide excess) { return excess == 0; });
}

std::vector<std::int64_t> values_of(const Problem& problem) {
  std::vector<std::int64_t> values;
  values.reserve(problem.edges.size());
  for (const Edge& edge : problem.edges) values.push_back(edge.value);
  return values;
}

Adjacency::Adjacency(const Problem& problem, Run& run) : ranges_(problem.vertices) {
  assert(are_sorted_and_distinct(problem.edges));
  ProgressPoll poll(run);
  for (const Edge& edge : problem.edges) {
    ++ranges_[edge.u].end;
    ++ranges_[edge.v].end;
    poll.step(2);
  }
  std::uint32_t size = 0;
  for (Range& range : ranges_) {
    // Lists that lie a power of two apart would evict each other from the cache while they are filled.
    const std::uint32_t room = range.end + (range.end > 0 && range.end % 64 == 0 ? 8 : 0);
    range = {size, size};
    size += room;
  }
  links_.resize(size);
  for (EdgeIndex index = 0; index < problem.edges.size(); ++index) {
    const Edge& edge = problem.edges[index];
    links_[ranges_[edge.u].end++] = {edge.v, index};
    links_[ranges_[edge.v].end++] = {edge.u, index};
    poll.step(4);
  }
}

}  // namespace pinmatch::engine
