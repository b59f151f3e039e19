#include "engine/matching/search/enumerate.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. To measure these again, time `match --spectrum` on complete bipartite graphs of 8 to 12 pairs with
// weights up to a million.
// A step costs a few, so giving up wastes a small part of the rival's time.
constexpr double operations_per_step = 32;
constexpr double most_steps = 0x1p27;     // a fraction of a second
constexpr int descents = 8;               // for Knuth's estimate
constexpr double most_overestimate = 64;  // with so few descents, the estimate can be this far off

std::vector<EdgeIndex> first_edges(const Problem& problem) {
  std::vector<EdgeIndex> first_edge(problem.vertices + 1);
  for (const Edge& edge : problem.edges) ++first_edge[edge.u + 1];
  std::partial_sum(first_edge.begin(), first_edge.end(), first_edge.begin());
  return first_edge;
}

}  // namespace

EnumerationSize estimate_enumeration(const Problem& problem, Run& run) {
  const std::vector<EdgeIndex> first_edge = first_edges(problem);
  std::minstd_rand random;  // NOLINT(cert-msc51-cpp): results must repeat
  ProgressPoll poll(run);
  EnumerationSize size;
  std::vector<Vertex> choices;
  for (int descent = 0; descent < descents; ++descent) {
    std::vector<bool> covered(problem.vertices);
    double branches = 1.0 / descents;
    for (Vertex vertex = 0; vertex < problem.vertices && branches > 0 && branches < 1e30; ++vertex) {
      if (covered[vertex]) continue;
      choices.clear();
      for (EdgeIndex edge = first_edge[vertex]; edge < first_edge[vertex + 1]; ++edge) {
        if (!covered[problem.edges[edge].v]) choices.push_back(problem.edges[edge].v);
        size.steps += branches;
        poll.step();
      }
      if (!choices.empty()) covered[choices[random() % choices.size()]] = true;
      branches *= static_cast<double>(choices.size());
    }
    size.matchings += branches;
  }
  return size;
}

double enumeration_budget(double rival_operations) {
  return std::min(rival_operations / operations_per_step, most_steps);
}

bool enumerate_matchings(const Problem& problem, double rival_operations, const MatchingVisitor& visit,
                         Run& run) {
  const auto budget = static_cast<std::uint64_t>(enumeration_budget(rival_operations));
  if (estimate_enumeration(problem, run).steps > most_overestimate * static_cast<double>(budget))
    return false;
  const std::vector<EdgeIndex> first_edge = first_edges(problem);
  ProgressPoll poll(run);

  // The lowest uncovered vertex tries each of its edges in turn. All of them lead to higher vertices.
  std::vector<std::uint8_t> covered(problem.vertices);
  std::vector<EdgeIndex> chosen;
  Wide weight = 0;
  Vertex vertex = 0;
  EdgeIndex next = 0;
  for (std::uint64_t steps = 0; steps < budget; ++steps) {
    poll.step();
    if (vertex < problem.vertices && next < first_edge[vertex + 1]) {
      const Edge& edge = problem.edges[next++];
      if (covered[edge.v] != 0) continue;
      covered[edge.v] = 1;
      weight += edge.value;
      chosen.push_back(next - 1);
      for (++vertex; vertex < problem.vertices && covered[vertex] != 0; ++vertex) ++steps;
      next = first_edge[vertex];
      continue;
    }
    if (vertex == problem.vertices && !visit(weight, chosen)) return false;
    if (chosen.empty()) return true;
    const Edge& edge = problem.edges[chosen.back()];
    covered[edge.v] = 0;
    weight -= edge.value;
    vertex = edge.u;
    next = chosen.back() + 1;
    chosen.pop_back();
  }
  return false;
}

std::optional<Outcome> solve_by_enumeration(const Problem& problem, double rival_operations, Run& run) {
  std::optional<Outcome> outcome;
  const auto look = [&](Wide weight, std::span<const EdgeIndex> edges) {
    if (weight != problem.constraints.front().target) return true;
    outcome = Outcome::yes(problem.taken);
    for (const EdgeIndex edge : edges) outcome->witness.push_back(problem.edges[edge].original);
    return false;
  };
  if (!enumerate_matchings(problem, rival_operations, look, run)) return outcome;
  return Outcome::no("All perfect matchings were tried, and none weighs " +
                     problems::to_text(problem.constraints.front().asked) + ".");
}

}  // namespace pinmatch::engine
