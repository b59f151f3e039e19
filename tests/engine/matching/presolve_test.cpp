// What the steps before the determinants prove, and the routes that they open.
#include <gtest/gtest.h>

#include <numeric>

#include "engine/matching/algebraic/shortcuts/sumset.hpp"
#include "pinmatch/solve.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

void expect_proved_no(const Result& result, const std::string& reason) {
  EXPECT_EQ(result.answer, Answer::no);
  EXPECT_EQ(result.error_bound, 0);
  EXPECT_PRED2(contains, result.reason, reason);
  EXPECT_FALSE(result.plan);
}

TEST(Presolve, AGraphWithoutAPerfectMatchingSaysWhy) {
  expect_proved_no(match(Multigraph::bipartite(2, 3)), "2 against 3");
  expect_proved_no(spectrum(Multigraph::general(3)), "odd");
  expect_proved_no(match(Multigraph::general(Multigraph::max_vertices)), "too few edges");
  Multigraph crowded = Multigraph::bipartite(3, 3);
  Multigraph star = Multigraph::general(4);
  for (std::int64_t i = 0; i < 3; ++i) {
    crowded.add_edge(i, 0);
    crowded.add_edge(2, i);
    star.add_edge(3, i);
  }
  expect_proved_no(match(crowded), "2 vertices of one side have only 1 neighbour");
  expect_proved_no(match(star, Weight{2}), "removing 1 vertex leaves at least 2 parts of odd size");
}

TEST(Presolve, PotentialsAndTheGcdProveTheirNo) {
  const Multigraph sums =
      complete_bipartite(30, [](auto u, auto v) { return 1'000'000'007 * u - 999'999'937 * v; });
  expect_proved_no(match(sums, Weight{0}), "weight of every perfect matching is 30450");
  const Multigraph parity = complete_bipartite(30, [](auto u, auto v) { return (u + v) % 2; });
  expect_proved_no(match(parity, Weight{13}), "is even");
  expect_proved_no(match(parity, Weight{32}), "at most 30");
  expect_proved_no(match(parity, Weight{-2}), "at least 0");
  Counts counts{{1, 13}};
  counts.names[1] = "red";
  expect_proved_no(match(parity, counts), "count of colour red of every perfect matching is even");
  expect_proved_no(match(parity, Counts{{0, 20}, {1, 20}}), "sum to 40");
  expect_proved_no(match(parity, Counts{{0, 20}, {1, 2}}),
                   "sum to 22, but a perfect matching has 30 edges, and none of another");
}

// Weights of 2^59 on top of potentials hide a cheap model, whose reduced costs are 0, 2 and 3.
TEST(Presolve, ATargetNearAnExtremeIsCheapHoweverLargeTheWeights) {
  std::mt19937_64 random(9);
  constexpr std::int64_t n = 100;
  for (const std::int64_t sign : {1, -1}) {
    Numbers potentials(2 * n);
    for (std::int64_t& potential : potentials) potential = uniform(random, -(1LL << 50), 1LL << 50);
    const Multigraph graph = complete_bipartite(n, [&](std::int64_t u, std::int64_t v) {
      const std::int64_t cost = u == v           ? 0
                                : u / 4 == v / 4 ? 2 + (u < v ? 1 : 0)
                                                 : uniform(random, 1000, 1LL << 59);
      return sign * cost + potentials[static_cast<std::size_t>(u)] +
             potentials[static_cast<std::size_t>(n + v)];
    });
    const std::int64_t extreme = std::accumulate(potentials.begin(), potentials.end(), std::int64_t{0});
    for (const std::int64_t excess : {0, 4, 5, 6, 7, 40}) {
      const MatchResult result = match(graph, Weight{extreme + sign * excess}, by(Method::algebraic));
      EXPECT_EQ(result.answer, excess == 4 || excess == 6 ? Answer::no : Answer::yes)
          << excess << result.reason;
      EXPECT_LE(result.plan.value_or(PlanSummary{}).points, 3 * n);
    }
  }
}

TEST(Presolve, PowersOfABaseAboveNAreSolvedAsColours) {
  constexpr std::int64_t n = 24;
  const Numbers powers{1, 1'000'000, 1'000'000'000'000};
  const Multigraph graph = complete_bipartite(
      n, [&](auto u, auto v) { return powers[static_cast<std::size_t>((u * v + u / 3) % 3)]; });
  Matching diagonal;
  for (std::size_t i = 0; i < n; ++i) diagonal.push_back(i * (n + 1));
  const MatchResult result = match(graph, Weight{weight_of(graph, diagonal)}, by(Method::algebraic));
  EXPECT_EQ(result.answer, Answer::yes);
  EXPECT_LE(result.plan.value().points, n * n / 4);
  const SpectrumResult all = spectrum(graph);
  EXPECT_TRUE(std::binary_search(all.weights.begin(), all.weights.end(), weight_of(graph, diagonal)));
  for (const std::int64_t weight : all.weights)
    EXPECT_EQ(weight % powers[1] + weight / powers[1] % powers[1] + weight / powers[2], n);
}

// Each pair of parallel edges is a block, and the whole is a subset sum with 2^32 matchings.
TEST(Presolve, IndependentBlocksAreSolvedApart) {
  std::mt19937_64 random(10);
  Multigraph graph = Multigraph::bipartite(32, 32);
  std::int64_t target = 0;
  for (std::int64_t i = 0; i < 32; ++i) {
    const std::int64_t weight = uniform(random, 1LL << 55, 1LL << 56);
    graph.add_edge(i, i, 0);
    graph.add_edge(i, i, weight);
    target += i % 2 * weight;
  }
  const MatchResult result = match(graph, Weight{target});
  EXPECT_TRUE(verify(graph, result.matching, Weight{target})) << result.reason;
  expect_proved_no(match(graph, Weight{target + 1}), "32 independent blocks");
}

TEST(Presolve, SumsOfBlocksAgreeWithTheDefinition) {
  std::mt19937_64 random = seeded(11);
  const Options options;
  engine::Run run(options);
  for (int round = 0; round < rounds(40); ++round) {
    engine::SumTree whole(run);
    engine::SumTree parts(run);
    std::set<engine::Wide> expected{0};
    for (int block = 0; block < 2 + round % 6; ++block) {
      std::set<engine::Wide> weights;
      for (int i = 0; i <= 3 * (round % 40); ++i)
        weights.insert(engine::Wide{1 + round % 3} * uniform(random, -round, 4LL * round));
      std::set<engine::Wide> sums;
      for (const engine::Wide before : expected) {
        for (const engine::Wide weight : weights) sums.insert(before + weight);
      }
      expected = sums;
      whole.add({weights.begin(), weights.end()});
      parts.add({weights.begin(), weights.end()});
    }
    EXPECT_TRUE(whole.all_sums() == engine::WeightSet(expected.begin(), expected.end())) << round;
    const auto split = parts.split(round);
    ASSERT_EQ(split.has_value(), expected.contains(round));
    EXPECT_TRUE(!split || std::accumulate(split->begin(), split->end(), engine::Wide{0}) == round);
  }
}

// Sizes for each way to sum: by pairs, by shifted sets of bits, and by convolution. The sums are known in
// closed form.
TEST(SumTree, EveryWayToSumAgreesOnProgressionsWithAGap) {
  for (const auto& [size, far] :
       {std::pair(3, 1'000'000), std::pair(700, 5000), std::pair(60'000, 130'001)}) {
    engine::WeightSet near;
    engine::WeightSet expected;
    for (int i = 0; i < size; ++i) near.push_back(3 * i - 7);
    engine::WeightSet both = near;
    for (int i = 0; i < size; ++i) both.push_back(3 * (far + i) - 7);
    for (const int start : {0, far}) {
      for (int i = 0; i < 2 * size - 1; ++i) expected.push_back(3 * (start + i) - 14);
    }
    const Options options;
    engine::Run run(options);
    engine::SumTree sums(run);
    sums.add(near);
    sums.add(both);
    EXPECT_TRUE(sums.all_sums() == expected) << size;
  }
}

}  // namespace
}  // namespace pinmatch::test
