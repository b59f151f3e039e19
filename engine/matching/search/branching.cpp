#include "engine/matching/search/branching.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "engine/matching/presolve/congruences.hpp"
#include "engine/matching/presolve/presolve.hpp"
#include "engine/matching/presolve/reasons.hpp"
#include "engine/matching/search/enumerate.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in steps. To measure these again, time `match --method search` on complete bipartite graphs of 10
// to 14 pairs, with a goal that has no solution and is within the relaxation.
constexpr double steps_per_node = 4096;  // for its allocations
constexpr double steps_per_edge = 32;    // to presolve
constexpr double relaxation_steps_per_edge = 2048;
constexpr double enumeration_steps = 0x1p14;  // and as many as the node has taken
constexpr double most_lattice_steps = 0x1p13;

// An edge of the relaxation's matching, at a vertex with the fewest choices.
std::pair<EdgeIndex, std::size_t> choose_branch(const Problem& problem, const Adjacency& adjacency,
                                                const Relaxation& relaxation) {
  const auto choices = [&](EdgeIndex index) {
    return std::min(adjacency[problem.edges[index].u].size(), adjacency[problem.edges[index].v].size());
  };
  const EdgeIndex edge = std::ranges::min(relaxation.matching, {}, choices);
  return {edge, choices(edge)};
}

// Its edges have their indices in the root's problem as their originals.
Problem problem_at(const Problem& root, std::span<const Decision> path) {
  Problem node{root.bipartite, root.vertices, root.edges, root.by_colour, root.constraints, {}, {}};
  for (EdgeIndex index = 0; index < node.edges.size(); ++index) node.edges[index].original = index;
  erase_edges(node, edges_ruled_out(root, path));
  return node;
}

// Returns the decision on which the node branches, or nothing if it is closed or has this solution.
std::optional<Decision> examine_node(Problem node, std::optional<std::vector<EdgeIndex>>& solution,
                                     Attempt& attempt, Run& run) {
  const double left_before = attempt.left();
  Proof unrecorded;
  const auto is_solved_by = [&](const std::vector<EdgeIndex>& matching) {
    if (meets_goal(node, matching)) solution = complete_with(node, matching);
    return solution.has_value();
  };
  while (true) {
    const auto edges = static_cast<double>(node.edges.size());
    attempt.spend(static_cast<std::size_t>(steps_per_node + steps_per_edge * edges));
    std::optional<Adjacency> links;
    if (presolve_quickly(node, links, unrecorded, run) || is_solved_by(edges_of_mates(node)) ||
        node.vertices == 0)
      break;
    const Adjacency& adjacency = *links;
    if (congruence_steps(node) <= most_lattice_steps &&
        check_lattice(node, adjacency, unrecorded, run).refutation)
      break;
    const Relaxation relaxation = relax(node, adjacency, relaxation_steps_per_edge * edges, run);
    attempt.spend(relaxation.steps);
    if (relaxation.refutes() || is_solved_by(relaxation.matching)) break;
    if (drop_costly_edges(node, relaxation, unrecorded, run)) continue;

    if (run.switches().enumerates) {
      Enumerator enumerator(node, run, &relaxation);
      const double budget = enumeration_steps + left_before - attempt.left();
      std::optional<Outcome> outcome =
          enumerator.estimate().steps < budget ? enumerator.solve(8 * budget) : std::nullopt;
      attempt.spend(enumerator.steps());
      if (outcome && outcome->found) solution = std::move(outcome->witness);
      if (outcome) break;
    }
    const auto [edge, choices] = choose_branch(node, adjacency, relaxation);
    assert(choices > 1);
    return Decision{node.edges[edge].original, 1 / static_cast<float>(choices)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Outcome> branch(const Problem& problem, SearchTree& tree, std::size_t subtrees,
                              double steps_each, Run& run) {
  const double bytes =
      problem_bytes(problem.vertices, static_cast<double>(problem.edges.size())) + relaxation_bytes(problem);
  std::vector<std::optional<std::vector<EdgeIndex>>> solutions(subtrees);
  const auto examine = [&](std::span<const Decision> path, Attempt& attempt) {
    attempt.spend(problem.edges.size());
    auto& solution = solutions[attempt.index()];
    const std::optional<Decision> decision = examine_node(problem_at(problem, path), solution, attempt, run);
    return SearchTree::Finding{decision, solution.has_value()};
  };
  if (const std::optional<std::size_t> winner = tree.run_round({subtrees, steps_each, bytes}, examine, run))
    return Outcome::yes(complete_with(problem, *solutions[*winner]));
  return tree.is_closed() ? std::optional(Outcome::no(exhaustion_reason(problem))) : std::nullopt;
}

}  // namespace pinmatch::engine
