// The search for an exact weight near the lightest or heaviest matching. There few cycles are cheap enough to
// use, and regions would cut most of them. But two matchings that one walk has passed differ in just such
// cycles, and any subset of those gives another matching. A meeting in the middle tries all subsets, in about
// 2^(c/2) steps for c cycles.
#include "engine/matching/primal/weight_search.hpp"

#include <algorithm>
#include <utility>

#include "engine/matching/primal/cycles.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench matching` shows the effect of these, in the family of light weights.
constexpr std::size_t partners =
    3;  // each is replaced after about so many crossovers of all, so they differ in age
constexpr std::size_t most_cycles = 32;
constexpr std::size_t longest_list = 1024;

std::optional<WalkGraph::Mates> cross(const HoleWalk& walk, const WalkGraph::Mates& partner, double samples,
                                      Attempt& attempt) {
  const Cycles cycles = cycles_between(walk.graph().model(), walk.mates(), partner);
  attempt.spend(partner.size() / 2 + 2 * cycles.vertices.size());
  std::vector<std::vector<Wide>> lists;
  Wide least = walk.weight_excess();
  Wide most = least;
  for (const Wide gain : std::span(cycles.gains).first(std::min(cycles.size(), most_cycles))) {
    lists.push_back({0, gain});
    (gain < 0 ? least : most) += gain;
  }
  if (least > 0 || most < 0) return std::nullopt;
  lists.push_back({walk.weight_excess()});
  attempt.spend(64 * lists.size());  // for their allocations
  const std::size_t length = std::min(longest_list, static_cast<std::size_t>(samples) / 4);
  const std::optional<std::vector<std::size_t>> chosen = choose_zero_sum(std::move(lists), length, attempt);
  if (!chosen) return std::nullopt;
  WalkGraph::Mates mates = walk.mates();
  for (std::size_t cycle = 0; cycle + 1 < chosen->size(); ++cycle) {
    if ((*chosen)[cycle] == 0) continue;
    for (const Vertex vertex : cycles.vertices_of(cycle, cycle + 1)) mates[vertex] = partner[vertex];
  }
  return mates;
}

}  // namespace

std::optional<WalkGraph::Mates> search_by_crossover(HoleWalk& walk, double samples, Random& random,
                                                    Attempt& attempt) {
  std::vector<WalkGraph::Mates> earlier(partners, walk.mates());
  // The walk gets at least as much time as the crossovers.
  double next_crossover = attempt.left();
  while (walk.close(attempt)) {
    if (walk.meets_goal()) return walk.mates();
    const double left_before = attempt.left();
    if (left_before > next_crossover) continue;
    for (const WalkGraph::Mates& partner : earlier) {
      if (auto mates = cross(walk, partner, samples, attempt)) return mates;
    }
    earlier[random.below(partners)] = walk.mates();
    next_crossover = 2 * attempt.left() - left_before - 256;
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
