// Offsets: large numbers that all solutions share change no answer, and leave the model as small as it was.
#include <gtest/gtest.h>

#include "engine/matching/model/formulation.hpp"
#include "support/effort.hpp"
#include "support/goal_oracles.hpp"

namespace pinmatch::test {
namespace {

// Adds a number of up to 2^55 to the weights at each of the first vertices, and another to the costs.
Multigraph with_offsets(const Multigraph& graph, std::int64_t vertices, std::int64_t per_edge,
                        std::mt19937_64& random) {
  const std::int64_t left = graph.left_vertices();
  Multigraph heavy = graph.is_bipartite() ? Multigraph::bipartite(left, graph.vertices() - left)
                                          : Multigraph::general(graph.vertices());
  std::vector<std::array<std::int64_t, 2>> offsets(static_cast<std::size_t>(graph.vertices()));
  for (auto& offset : std::span(offsets).first(static_cast<std::size_t>(vertices)))
    offset = {uniform(random, -(1LL << 55), 1LL << 55), uniform(random, -(1LL << 55), 1LL << 55)};
  Numbers costs;
  Numbers colours;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    const auto [u, v, weight] = graph.edges()[index];
    const auto added = [&, u = u, v = v](std::size_t part) {
      return per_edge + offsets[static_cast<std::size_t>(u)][part] +
             offsets[static_cast<std::size_t>(left + v)][part];
    };
    heavy.add_edge(u, v, weight + added(0));
    costs.push_back(graph.cost(index) + added(1));
    colours.push_back(graph.colour(index));
  }
  if (graph.has_costs()) heavy.set_costs(costs);
  heavy.set_colours(colours);
  return heavy;
}

TEST(Offsets, EveryCombinationOfPartsStillAgreesWithEnumeration) {
  std::mt19937_64 random = seeded(1);
  for (int round = 0; round < rounds(60); ++round) {
    const Multigraph plain = random_graph(random);
    const std::int64_t shifted =
        std::array{plain.vertices(), plain.left_vertices(), std::int64_t{0}}[random() % 3];
    const Multigraph graph = with_offsets(plain, shifted, round % 2 == 0 ? 0 : 1'000'000'000'000, random);
    const std::vector<Matching> matchings = all_matchings(graph);
    for (int parts = 0; parts < 48 && !HasFailure(); ++parts) {
      SCOPED_TRACE(std::to_string(round) + " with the parts " + std::to_string(parts));
      const Goal goal = random_goal(random, graph, matchings, parts);
      expect_result(graph, goal, best_cost(graph, matchings, goal), {.searches_briefly = parts % 5 != 0});
    }
  }
}

TEST(Offsets, TheModelKeepsOnlyTheDifferencesBetweenMatchings) {
  std::mt19937_64 random = seeded(2);
  for (int round = 0; round < rounds(12); ++round) {
    SCOPED_TRACE(round);
    const auto weight = [&](auto, auto) { return uniform(random, 0, 1000); };
    const Multigraph plain = round % 3 == 0 ? complete_bipartite(40, weight)
                                            : sparse_graph(random, round % 3 == 1, 2000, 6, weight);
    const Multigraph graph = with_offsets(plain, round % 2 == 0 ? plain.vertices() : 1, 0, random);
    const Goal goal{.objective = Objective::minimize, .weight = {{}, 0}};
    const Options options;
    engine::Run run(options);
    const engine::Formulation formulation(graph, goal, run);
    EXPECT_LT(static_cast<double>(formulation.frame().weights.typical), 2000);
    EXPECT_LT(static_cast<double>(formulation.frame().objective.costs.largest), 10'000);
  }
}

TEST(Offsets, WithAnySizeCostsThatAreHugeAndAlikePutTheSizeFirst) {
  std::mt19937_64 random = seeded(3);
  for (int round = 0; round < rounds(200) && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    Multigraph graph = random_graph(random);
    const std::int64_t worth = (round % 2 == 0 ? 1 : -1) * (std::int64_t{1} << uniform(random, 16, 62));
    Numbers costs(graph.edges().size());
    for (std::int64_t& cost : costs) cost = worth + uniform(random, -2, 2);
    graph.set_costs(costs);
    const std::vector<Matching> matchings = all_matchings(graph);
    Goal goal = random_goal(random, graph, matchings, static_cast<int>(random() % 48));
    goal.objective = round % 4 < 2 ? Objective::minimize : Objective::maximize;
    goal.size = Goal::Size::any;
    goal.edges = 0;
    expect_result(graph, goal, best_cost(graph, matchings, goal), {});
    const Options options;
    engine::Run run(options);
    const engine::Magnitude left = engine::Formulation(graph, goal, run).frame().objective.costs;
    EXPECT_TRUE(left.largest < 1024 * left.step);  // equal costs are one step each, and may stay
  }
}

TEST(Offsets, ReasonsAndSpectraHaveTheUsersWeights) {
  Multigraph graph = Multigraph::bipartite(2, 2);
  graph.add_edge(0, 0, 1'000'000'000);
  graph.add_edge(0, 1, 1'000'000'000);
  graph.add_edge(1, 0, 1'000'000'001);
  graph.add_edge(1, 1, 1'000'000'005);
  EXPECT_EQ(match(graph, Goal{.objective = Objective::maximize, .weight = {{}, 2'000'000'000}}).reason,
            "No perfect matching has a weight of at most 2000000000; the least is 2000000001.");
  EXPECT_EQ(match(graph, Weight{2'000'000'003}).reason,
            "The weight of every perfect matching is 1 modulo 4, so none has 2000000003.");
  EXPECT_EQ(spectrum(graph).weights, (Numbers{2'000'000'001, 2'000'000'005}));
}

}  // namespace
}  // namespace pinmatch::test
