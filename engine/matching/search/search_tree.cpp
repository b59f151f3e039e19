#include "engine/matching/search/search_tree.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace pinmatch::engine {

std::vector<bool> edges_ruled_out(const Problem& problem, std::span<const Decision> path) {
  constexpr EdgeIndex any = ~EdgeIndex{0};
  std::vector<EdgeIndex> only_edge(problem.vertices, any);
  std::vector<bool> is_out(problem.edges.size());
  for (const Decision& decision : path) {
    if (decision.edge >= problem.edges.size()) continue;
    const Edge& edge = problem.edges[decision.edge];
    is_out[decision.edge] = !decision.is_in;
    if (decision.is_in) only_edge[edge.u] = only_edge[edge.v] = decision.edge;
  }
  for (EdgeIndex index = 0; index < is_out.size(); ++index) {
    const Edge& edge = problem.edges[index];
    if ((only_edge[edge.u] != any || only_edge[edge.v] != any) && only_edge[edge.u] != index)
      is_out[index] = true;
  }
  return is_out;
}

bool SearchTree::explore(Subtree& subtree, const Examine& examine, Attempt& attempt) {
  std::vector<Decision>& path = subtree.path;
  while (!subtree.is_closed && attempt.may_go_on()) {
    const Finding finding = examine(path, attempt);
    if (finding.ends_search) return true;
    if (finding.branch) {
      path.push_back(*finding.branch);
      continue;
    }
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
void SearchTree::split_until(std::size_t subtrees) {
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

std::optional<std::size_t> SearchTree::run_round(Round round, const Examine& examine, Run& run) {
  std::size_t longest = 0;
  for (const Subtree& subtree : open_) longest = std::max(longest, subtree.path.size());
  const Reservation paths(
      run.memory(), static_cast<double>(round.tries * (2 * sizeof(Decision) * longest + sizeof(Subtree))),
      "The search");
  split_until(round.tries);
  assert(open_.size() <= round.tries);
  round.tries = open_.size();
  run.progress().begin(Phase::branching, static_cast<double>(round.tries) * round.steps_each);
  const auto explore_one = [&](Attempt& attempt) {
    return explore(open_[attempt.index()], examine, attempt);
  };
  if (const std::optional<std::size_t> winner = first_success(round, explore_one, run)) return winner;
  for (Subtree& subtree : open_) fraction_done_ += std::exchange(subtree.done, 0);
  std::erase_if(open_, [](const Subtree& subtree) { return subtree.is_closed; });
  return std::nullopt;
}

}  // namespace pinmatch::engine
