// The multipliers and the lattice, on every kind of row, against enumeration.
#include <gtest/gtest.h>

#include "engine/matching/relax/root.hpp"
#include "pinmatch/claim.hpp"
#include "support/effort.hpp"
#include "support/goal_oracles.hpp"

namespace pinmatch::test {
namespace {

Integer value_of(const Multigraph& graph, const Matching& matching) {
  return sum_of(matching, [&](auto edge) { return graph.edges()[edge].value; });
}

// With one row, the linear relaxation mixes at most two matchings.
TEST(Multipliers, TheBoundUnderABudgetIsThatOfTheBestMixOfTwoMatchings) {
  std::mt19937_64 random = seeded(1);
  for (int round = 0; round < rounds(200); ++round) {
    Multigraph graph = complete_bipartite(4, [&](auto, auto) { return uniform(random, 0, 1000); });
    Numbers costs(16);
    for (std::int64_t& cost : costs) cost = uniform(random, 0, 1000);
    graph.set_costs(costs);
    std::vector<std::pair<double, double>> points;
    for_each_perfect_matching(graph, [&](const Matching& matching) {
      points.emplace_back(value_of(graph, matching),
                          sum_of(matching, [&](auto edge) { return costs[edge]; }));
    });
    const double budget =
        points[random() % points.size()].first + static_cast<double>(uniform(random, 0, 50));
    double least = HUGE_VAL;
    for (const auto& [light, dear] : points) {
      for (const auto& [heavy, cheap] : points) {
        const double share = heavy <= budget ? 1 : (budget - light) / (heavy - light);
        if (light <= budget) least = std::min(least, dear + share * (cheap - dear));
      }
    }
    const Goal goal{.objective = Objective::minimize, .weight = {{}, static_cast<std::int64_t>(budget)}};
    const Options options;
    engine::Run run(options);
    engine::Formulation formulation(graph, goal, run);
    engine::Root root(formulation, run);
    ASSERT_FALSE(root.find_shortfall());
    engine::Incumbent incumbent{-formulation.most_cost(), formulation.most_cost()};
    double bound = -HUGE_VAL;
    ASSERT_TRUE(root.solve(incumbent, [&](Integer reported) { bound = static_cast<double>(reported); }));
    EXPECT_LE(bound, std::ceil(least - 1e-6)) << round;
    EXPECT_GE(bound, std::ceil(least - 0.1)) << round;
  }
}

TEST(Multipliers, ABudgetThatIsOneTooLowIsRefutedWithoutASearchHoweverLargeTheWeights) {
  std::mt19937_64 random = seeded(2);
  for (int round = 0; round < rounds(240); ++round) {
    SCOPED_TRACE(round);
    const std::int64_t spread = std::int64_t{1} << uniform(random, 2, 57);
    const std::int64_t base = round % 3 == 0 ? std::int64_t{1} << uniform(random, 20, 57) : 0;
    Multigraph graph = complete_bipartite(uniform(random, 2, 12),
                                          [&](auto, auto) { return base + uniform(random, 0, spread); });
    const auto lightest = static_cast<std::int64_t>(match(graph, Goal{Objective::minimize}).cost.value());
    Numbers costs(graph.edges().size());
    for (std::int64_t& cost : costs) cost = uniform(random, 0, round % 5 == 0 ? INT64_MAX : 1000);
    if (round % 4 != 0) graph.set_costs(costs);
    Goal goal{.objective = static_cast<Objective>(random() % 3), .weight = {{}, lightest - 1}};
    const GoalResult none = match(graph, goal);
    EXPECT_EQ(none.method, "relaxation");
    EXPECT_TRUE(none.certificate);
    EXPECT_PRED2(contains, none.reason, "the least is " + std::to_string(lightest));
    goal.weight.most = lightest;
    EXPECT_TRUE(value_of(graph, match(graph, goal).matching) == lightest);
  }
}

// A few values dwarf the rest, so the first multipliers are far too small and the last far too large to read.
TEST(Multipliers, NumbersOfVeryDifferentSizesGiveACertificateWithoutASearch) {
  for (int bits = 16; bits < 63; ++bits) {
    SCOPED_TRACE(bits);
    const std::int64_t huge = std::int64_t{1} << bits;
    Multigraph graph = Multigraph::general(7);
    graph.add_edge(3, 5, 1 - huge);
    graph.add_edge(2, 5, 2);
    graph.add_edge(0, 2, 3 - huge);
    graph.add_edge(1, 5, huge - 3);
    graph.add_edge(4, 6, 1);
    graph.set_costs({huge + 12, 18, huge + 11, 20, 11});
    const GoalResult none = match(graph, Goal{Objective::maximize, Goal::Size::exact, 1, {huge - 2, {}}});
    EXPECT_EQ(none.method, "relaxation");
    EXPECT_TRUE(none.certificate);
    const GoalResult empty = match(graph, Goal{Objective::maximize, Goal::Size::exact, 0, {{}, -1}});
    EXPECT_EQ(empty.answer, Answer::no);
    EXPECT_TRUE(empty.certificate || bits > 40);  // beyond that, its prices may pass the verifier's limit
  }
}

// The colour of a cell is the sum of its row and its column modulo 4, so the colours of a perfect matching
// sum to a multiple of 4.
TEST(Lattice, ARangeIsRefutedByTheCongruenceThatRefutesEachOfItsValues) {
  const Multigraph table = complete_bipartite(12, [](auto u, auto v) { return (u + v) % 4; });
  for (const Objective objective : {Objective::none, Objective::minimize}) {
    Goal goal{.objective = objective, .counts = {{1, {1, 1}}, {2, {2, 2}}, {3, {2, 4}}}};
    const GoalResult result = match(table, goal);
    EXPECT_EQ(result.method, "lattice");
    EXPECT_PRED2(contains, result.reason, "modulo 4, so none meets the goal");
    ASSERT_TRUE(result.certificate);
    for (const Range wider : {Range{1, 4}, Range{2, 5}, Range{2, {}}, Range{{}, 4}}) {
      goal.counts[3] = wider;
      const GoalResult met = match(table, goal);
      EXPECT_EQ(met.answer, Answer::yes);
      // The colours are the costs too.
      EXPECT_TRUE(objective == Objective::none || met.cost == (wider.least == 2 ? 20 : 8));
      EXPECT_FALSE(verify_certificate(table, *result.certificate, goal));
    }
  }
}

TEST(Lattice, AWideRangeOfWeightsMayLieBetweenTwoPointsOfTheLattice) {
  std::mt19937_64 random(3);
  constexpr std::int64_t step = 1'000'003;
  Multigraph graph = Multigraph::bipartite(30, 40);
  for (std::int64_t cell = 0; cell < 1200; ++cell)
    graph.add_edge(cell / 40, cell % 40, cell / 40 + step * uniform(random, 0, 50));
  Goal goal{.size = Size::largest, .weight = {700 * step + 436, 701 * step + 434}};
  const GoalResult result = match(graph, goal);
  EXPECT_PRED2(contains, result.reason, "every largest matching is 435 modulo 1000003");
  ASSERT_TRUE(result.certificate);
  for (const Range wider :
       {Range{700 * step + 435, goal.weight.most}, Range{goal.weight.least, 701 * step + 435}}) {
    goal.weight = wider;
    EXPECT_FALSE(verify_certificate(graph, *result.certificate, goal));
  }
}

// Colours and weights that follow hidden labels of the vertices obey congruences.
Multigraph labelled_graph(std::mt19937_64& random) {
  const std::int64_t left = uniform(random, 3, 5);
  const std::int64_t right = left + uniform(random, 0, 1);
  const std::int64_t modulus = uniform(random, 2, 4);
  Multigraph graph = random() % 3 != 0 ? Multigraph::bipartite(left, right) : Multigraph::general(2 * left);
  Numbers labels(static_cast<std::size_t>(graph.vertices()));
  for (std::int64_t& label : labels) label = uniform(random, 0, modulus - 1);
  Numbers colours;
  for (int edge = 0; edge < 22; ++edge) {
    const std::int64_t u = uniform(random, 0, (graph.is_bipartite() ? left : 2 * left) - 1);
    const std::int64_t v = uniform(random, 0, (graph.is_bipartite() ? right : 2 * left) - 1);
    const std::int64_t sum =
        labels[static_cast<std::size_t>(u)] + labels[static_cast<std::size_t>(graph.left_vertices() + v)];
    graph.add_edge(u, v, colours.emplace_back(sum % modulus) + 5 * uniform(random, 0, 3));
  }
  graph.set_colours(colours);
  return graph;
}

TEST(Lattice, CongruencesAboutRangesAndOptionalVerticesAgreeWithEnumeration) {
  std::mt19937_64 random = seeded(4);
  int about_ranges = 0;
  int without_a_perfect_matching = 0;
  for (int round = 0; round < rounds(120); ++round) {
    const Multigraph graph = labelled_graph(random);
    const std::vector<Matching> matchings = all_matchings(graph);
    std::vector<Goal> met;
    std::vector<MatchCertificate> certificates;
    for (int parts = 12; parts < 48; ++parts) {
      SCOPED_TRACE(std::to_string(round) + " with the parts " + std::to_string(parts));
      const Goal goal = random_goal(random, graph, matchings, parts);
      const Options options;
      engine::Run run(options, {.searches_briefly = false});
      const GoalResult result = engine::match(graph, goal, run);
      ASSERT_EQ(result.answer == Answer::yes, best_cost(graph, matchings, goal).has_value());
      if (result.answer == Answer::yes) met.push_back(goal);
      if (result.method != "lattice" || !result.certificate) continue;
      certificates.push_back(*result.certificate);
      about_ranges += contains(result.reason, "meets the goal") ? 1 : 0;
      without_a_perfect_matching += goal.size != Size::perfect ? 1 : 0;
    }
    for (const MatchCertificate& certificate : certificates) {
      for (const Goal& goal : met) ASSERT_FALSE(verify_certificate(graph, certificate, goal)) << round;
    }
  }
  EXPECT_GT(about_ranges, 5);
  EXPECT_GT(without_a_perfect_matching, 5);
}

}  // namespace
}  // namespace pinmatch::test
