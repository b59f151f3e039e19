#include "engine/matching/enumerate.hpp"

#include <algorithm>
#include <numeric>
#include <random>

namespace pinmatch::engine {
namespace {

std::vector<ArcIndex> first_arcs(const Problem& problem) {
  std::vector<ArcIndex> first_arc(problem.vertices + 1);
  for (const Arc& arc : problem.arcs) ++first_arc[arc.u + 1];
  std::partial_sum(first_arc.begin(), first_arc.end(), first_arc.begin());
  return first_arc;
}

}  // namespace

EnumerationSize estimate_enumeration(const Problem& problem, Run& run) {
  constexpr int descents = 8;
  const std::vector<ArcIndex> first_arc = first_arcs(problem);
  std::minstd_rand random;  // NOLINT(cert-msc51-cpp): results must repeat
  Pulse pulse(run);
  EnumerationSize size;
  std::vector<Vertex> choices;
  for (int descent = 0; descent < descents; ++descent) {
    std::vector<bool> covered(problem.vertices);
    double branches = 1.0 / descents;
    for (Vertex vertex = 0; vertex < problem.vertices && branches > 0 && branches < 1e30; ++vertex) {
      if (covered[vertex]) continue;
      choices.clear();
      for (ArcIndex arc = first_arc[vertex]; arc < first_arc[vertex + 1]; ++arc) {
        if (!covered[problem.arcs[arc].v]) choices.push_back(problem.arcs[arc].v);
        size.steps += branches;
        pulse.step();
      }
      if (!choices.empty()) covered[choices[random() % choices.size()]] = true;
      branches *= static_cast<double>(choices.size());
    }
    size.matchings += branches;
  }
  return size;
}

double enumeration_budget(double rival_operations) { return std::min(rival_operations / 32, 0x1p27); }

bool enumerate_matchings(const Problem& problem, double rival_operations, const MatchingVisitor& visit,
                         Run& run) {
  const auto budget = static_cast<std::uint64_t>(enumeration_budget(rival_operations));
  if (estimate_enumeration(problem, run).steps > 64 * static_cast<double>(budget)) return false;
  const std::vector<ArcIndex> first_arc = first_arcs(problem);
  Pulse pulse(run);

  // The lowest uncovered vertex tries each of its arcs in turn. All of them lead to higher vertices.
  std::vector<std::uint8_t> covered(problem.vertices);
  std::vector<ArcIndex> chosen;
  Wide weight = 0;
  Vertex vertex = 0;
  ArcIndex next = 0;
  for (std::uint64_t steps = 0; steps < budget; ++steps) {
    pulse.step();
    if (vertex < problem.vertices && next < first_arc[vertex + 1]) {
      const Arc& arc = problem.arcs[next++];
      if (covered[arc.v] != 0) continue;
      covered[arc.v] = 1;
      weight += arc.value;
      chosen.push_back(next - 1);
      for (++vertex; vertex < problem.vertices && covered[vertex] != 0; ++vertex) ++steps;
      next = first_arc[vertex];
      continue;
    }
    if (vertex == problem.vertices && !visit(weight, chosen)) return false;
    if (chosen.empty()) return true;
    const Arc& arc = problem.arcs[chosen.back()];
    covered[arc.v] = 0;
    weight -= arc.value;
    vertex = arc.u;
    next = chosen.back() + 1;
    chosen.pop_back();
  }
  return false;
}

}  // namespace pinmatch::engine
