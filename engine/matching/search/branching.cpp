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

}  // namespace

// Its edges have their indices in the root's problem as their originals.
Problem BranchAndBound::problem_at(std::span<const Decision> path) const {
  std::vector<bool> is_out(problem_->edges.size());
  constexpr EdgeIndex any = ~EdgeIndex{0};
  std::vector<EdgeIndex> only_edge(problem_->vertices, any);
  for (const Decision& decision : path) {
    const Edge& edge = problem_->edges[decision.edge];
    is_out[decision.edge] = !decision.is_in;
    if (decision.is_in) only_edge[edge.u] = only_edge[edge.v] = decision.edge;
  }
  Problem node{
      problem_->bipartite, problem_->vertices, {}, problem_->by_colour, problem_->constraints, {}, {}};
  node.edges.reserve(is_out.size());
  for (EdgeIndex index = 0; index < is_out.size(); ++index) {
    const Edge& edge = problem_->edges[index];
    const bool is_free = only_edge[edge.u] == any && only_edge[edge.v] == any;
    if (is_free ? !is_out[index] : only_edge[edge.u] == index)
      node.edges.push_back({edge.u, edge.v, index, edge.value});
  }
  return node;
}

// Returns the decision on which the subtree's next node branches, or nothing if that is closed or solved.
std::optional<BranchAndBound::Decision> BranchAndBound::examine(Subtree& subtree, Attempt& attempt) const {
  const double left_before = attempt.left();
  attempt.spend(problem_->edges.size());
  Problem node = problem_at(subtree.path);
  Proof unrecorded;
  const auto is_solved_by = [&](const std::vector<EdgeIndex>& matching) {
    if (meets_goal(node, matching)) subtree.solution = complete_with(node, matching);
    return subtree.solution.has_value();
  };
  while (true) {
    const auto edges = static_cast<double>(node.edges.size());
    attempt.spend(static_cast<std::size_t>(steps_per_node + steps_per_edge * edges));
    std::optional<Adjacency> links;
    if (presolve_quickly(node, links, unrecorded, *run_) || is_solved_by(edges_of_mates(node)) ||
        node.vertices == 0)
      break;
    const Adjacency& adjacency = *links;
    if (congruence_steps(node) <= most_lattice_steps &&
        check_lattice(node, adjacency, unrecorded, *run_).refutation)
      break;
    const Relaxation relaxation = relax(node, adjacency, relaxation_steps_per_edge * edges, *run_);
    attempt.spend(relaxation.steps);
    if (relaxation.refutes() || is_solved_by(relaxation.matching)) break;
    if (drop_costly_edges(node, relaxation, unrecorded, *run_)) continue;

    if (run_->switches().enumerates) {
      Enumerator enumerator(node, *run_, &relaxation);
      const double budget = enumeration_steps + left_before - attempt.left();
      std::optional<Outcome> outcome =
          enumerator.estimate().steps < budget ? enumerator.solve(8 * budget) : std::nullopt;
      attempt.spend(enumerator.steps());
      if (outcome && outcome->found) subtree.solution = std::move(outcome->witness);
      if (outcome) break;
    }
    const auto [edge, choices] = choose_branch(node, adjacency, relaxation);
    assert(choices > 1);
    return Decision{node.edges[edge].original, true, 1 / static_cast<float>(choices)};
  }
  return std::nullopt;
}

// Returns whether it found a solution.
bool BranchAndBound::explore(Subtree& subtree, Attempt& attempt) const {
  std::vector<Decision>& path = subtree.path;
  while (!subtree.is_closed && attempt.may_go_on()) {
    if (const std::optional<Decision> decision = examine(subtree, attempt)) {
      path.push_back(*decision);
      continue;
    }
    if (subtree.solution) return true;
    double share = 1;
    for (const Decision& decision : path) share *= decision.is_in ? decision.share : 1 - decision.share;
    subtree.done += share;
    while (path.size() > subtree.depth && !path.back().is_in) path.pop_back();
    subtree.is_closed = path.size() == subtree.depth;
    if (!subtree.is_closed) path.back().is_in = false;
  }
  return false;
}

// A subtree gives away the open branch that is nearest its root.
void BranchAndBound::split_until(std::size_t subtrees) {
  for (std::size_t before = 0; before < open_.size();) {
    before = open_.size();
    for (std::size_t i = 0; i < before && open_.size() < subtrees; ++i) {
      const std::vector<Decision>& path = open_[i].path;
      const auto fork = std::find_if(path.begin() + static_cast<std::ptrdiff_t>(open_[i].depth), path.end(),
                                     [](const Decision& decision) { return decision.is_in; });
      if (fork == path.end()) continue;
      Subtree other;
      other.path.assign(path.begin(), fork + 1);
      other.path.back().is_in = false;
      open_[i].depth = other.depth = other.path.size();
      open_.push_back(std::move(other));
    }
  }
}

std::optional<Outcome> BranchAndBound::run_round(std::size_t subtrees, double steps_each) {
  double path_bytes = 0;
  for (const Subtree& subtree : open_)
    path_bytes = std::max(path_bytes, 2.0 * sizeof(Decision) * static_cast<double>(subtree.path.size()));
  const Reservation paths(run_->memory(), static_cast<double>(subtrees) * (path_bytes + sizeof(Subtree)),
                          "The search");
  split_until(subtrees);
  run_->progress().begin(Phase::branching, static_cast<double>(open_.size()) * steps_each);
  const double bytes = problem_bytes(problem_->vertices, static_cast<double>(problem_->edges.size())) +
                       relaxation_bytes(*problem_);
  const auto explore_one = [&](Attempt& attempt) { return explore(open_[attempt.index()], attempt); };
  if (const auto winner = first_success({open_.size(), steps_each, bytes}, explore_one, *run_))
    return Outcome::yes(complete_with(*problem_, *open_[*winner].solution));
  for (Subtree& subtree : open_) fraction_done_ += std::exchange(subtree.done, 0);
  std::erase_if(open_, [](const Subtree& subtree) { return subtree.is_closed; });
  return open_.empty() ? std::optional(Outcome::no(exhaustion_reason(*problem_))) : std::nullopt;
}

}  // namespace pinmatch::engine
