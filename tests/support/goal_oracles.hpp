// Small random graphs and goals, and their best costs by enumeration.
#pragma once

#include <gtest/gtest.h>

#include <random>

#include "engine/matching/match.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {

using Objective = Goal::Objective;
using Size = Goal::Size;

inline std::vector<Matching> all_matchings(const Multigraph& graph) {
  std::vector<std::pair<std::uint32_t, Matching>> found{{}};  // each with the set of its vertices
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const std::uint32_t u = 1U << graph.edges()[index].u;
    const std::uint32_t v = 1U << (graph.left_vertices() + graph.edges()[index].v);
    for (std::size_t place = found.size(); place-- > 0 && u != v;) {
      if ((found[place].first & (u | v)) != 0) continue;
      Matching longer = found[place].second;
      longer.push_back(index);
      found.emplace_back(found[place].first | u | v, std::move(longer));
    }
  }
  std::vector<Matching> matchings;
  matchings.reserve(found.size());
  for (auto& [vertices, matching] : found) matchings.push_back(std::move(matching));
  return matchings;
}

template <class ValueOf>
Integer sum_of(const Matching& matching, ValueOf value_of) {
  Integer sum = 0;
  for (const std::size_t index : matching) sum += value_of(index);
  return sum;
}

inline bool has(const Range& range, Integer value) {
  return (!range.least || *range.least <= value) && (!range.most || value <= *range.most);
}

// From the definition, apart from the library's verifier.
inline std::optional<Integer> best_cost(const Multigraph& graph, const std::vector<Matching>& matchings,
                                        const Goal& goal) {
  std::int64_t largest = 0;
  for (const Matching& matching : matchings) largest = std::max<std::int64_t>(largest, std::ssize(matching));
  std::optional<Integer> best;
  for (const Matching& matching : matchings) {
    const std::int64_t size = std::ssize(matching);
    bool meets = goal.size == Size::any ||
                 (goal.size == Size::perfect ? 2 * size == graph.vertices()
                                             : size == (goal.size == Size::exact ? goal.edges : largest));
    meets = meets && has(goal.weight, sum_of(matching, [&](auto i) { return graph.edges()[i].value; }));
    for (const auto& quota : goal.counts)
      meets = meets && has(quota.second,
                           sum_of(matching, [&](auto i) { return graph.colour(i) == quota.first ? 1 : 0; }));
    const Integer cost = sum_of(matching, [&](auto i) { return graph.cost(i); });
    if (meets && (!best || (goal.objective == Objective::maximize ? cost > *best : cost < *best)))
      best = cost;
  }
  return best;
}

inline Multigraph random_graph(std::mt19937_64& random) {
  const auto magnitude = [&] {
    return std::array<std::int64_t, 5>{1, 3, 30, 100'000, INT64_MAX / 2}[random() % 5];
  };
  const std::int64_t left = uniform(random, 0, 6);
  const std::int64_t right = random() % 2 == 0 ? left : uniform(random, 0, 6);
  Multigraph graph =
      random() % 2 == 0 ? Multigraph::bipartite(left, right) : Multigraph::general(left + right);
  const std::int64_t heaviest = magnitude();
  const std::int64_t dearest = magnitude();
  const std::int64_t factor = dearest < 100 ? uniform(random, 1, 3) : 1;
  Numbers costs;
  Numbers colours;
  for (std::int64_t edges = left * right == 0 ? 0 : uniform(random, 1, 24); edges > 0; --edges) {
    graph.add_edge(uniform(random, 0, (graph.is_bipartite() ? left : left + right) - 1),
                   uniform(random, 0, (graph.is_bipartite() ? right : left + right) - 1),
                   uniform(random, -heaviest / 3, heaviest));
    costs.push_back(factor * uniform(random, -dearest / 2, dearest));
    colours.push_back(uniform(random, 0, 3));
  }
  if (random() % 4 != 0) graph.set_costs(costs);
  graph.set_colours(colours);
  return graph;
}

// Exact, closed, or open at either end; and around the value, or just beside it.
inline Range range_near(std::mt19937_64& random, Integer value, std::int64_t lowest) {
  const auto near = [&](std::int64_t least, std::int64_t most) {
    return static_cast<std::int64_t>(
        std::clamp<Integer>(value + uniform(random, least, most), lowest, INT64_MAX));
  };
  const std::int64_t least = near(-1, 1);
  switch (random() % 5) {
    case 0: return {least, least};
    case 1: return {least, std::max(least, near(0, 3))};
    case 2: return {least, {}};
    case 3: return {{}, least};
    default: return {near(0, 0), near(0, 0)};
  }
}

// The bits of `parts` choose the objective, the size, and whether there are counts and a weight.
inline Goal random_goal(std::mt19937_64& random, const Multigraph& graph,
                        const std::vector<Matching>& matchings, int parts) {
  Goal goal{static_cast<Objective>(parts % 3), static_cast<Size>(parts / 3 % 4)};
  const Matching* sample = &matchings[random() % matchings.size()];
  for (int tries = goal.size == Size::perfect || goal.size == Size::largest ? 200 : 1; tries > 0; --tries) {
    if (const Matching& other = matchings[random() % matchings.size()]; other.size() > sample->size())
      sample = &other;
  }
  if (goal.size == Size::exact) goal.edges = std::ssize(*sample) + (random() % 8 == 0 ? 1 : 0);
  for (std::int64_t colour = 0; colour < 5 && parts / 12 % 2 == 1; ++colour) {
    if (random() % (colour < 4 ? 2 : 12) == 0)
      goal.counts[colour] =
          range_near(random, sum_of(*sample, [&](auto i) { return graph.colour(i) == colour ? 1 : 0; }), 0);
  }
  if (parts / 24 == 1)
    goal.weight =
        range_near(random, sum_of(*sample, [&](auto i) { return graph.edges()[i].value; }), INT64_MIN);
  if (parts / 24 == 1 && random() % 40 == 0) goal.weight = {INT64_MAX, {}};
  return goal;
}

inline void expect_result(const Multigraph& graph, const Goal& goal, std::optional<Integer> best,
                          engine::TestSwitches switches) {
  const Options options;
  engine::Run run(options, switches);
  GoalResult result;
  ASSERT_NO_THROW(result = engine::match(graph, goal, run));
  ASSERT_EQ(result.answer, best ? Answer::yes : Answer::no) << result.reason;
  EXPECT_EQ(result.optimal, best && goal.objective != Objective::none);
  EXPECT_TRUE(!best || verify(graph, result.matching, goal));
  EXPECT_TRUE(!result.optimal || (result.cost == best && result.bound == best));
  EXPECT_EQ(result.reason.empty(), best.has_value());
}

}  // namespace pinmatch::test
