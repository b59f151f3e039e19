// The route in front of the determinants, on graphs that are too large for them and for enumeration. A yes is
// planted, and a no follows from how the graph was made.
#include <gtest/gtest.h>

#include "engine/matching/match.hpp"
#include "engine/matching/model/formulation.hpp"
#include "engine/matching/oracle/cheapest.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

Counts counts_of(const Multigraph& graph, const Matching& matching) {
  Counts counts;
  counts.by_colour = tally_of(graph, matching);
  return counts;
}

// A cheapest perfect matching under other costs.
Matching cheapest_under(const Multigraph& graph, const std::function<std::int64_t(std::int64_t)>& cost_of) {
  const Options options;
  engine::Run run(options);
  const engine::Model model = engine::model_of(graph, problems::goal_of(Weight{0}), run);
  const engine::Adjacency adjacency(model, run);
  engine::EdgePrices costs;
  for (const engine::Edge& edge : model.edges)
    costs.largest = std::max<Integer>(costs.largest,
                                      costs.narrow.emplace_back(cost_of(graph.edges()[edge.original].value)));
  const auto cheapest = engine::CheapestMatching::of(model, adjacency, costs.largest, run);
  cheapest->solve(costs);
  const std::vector<std::uint32_t> edges = complete_with(model, cheapest->matching());
  return {edges.begin(), edges.end()};
}

template <class Goal>
void expect_yes(const Multigraph& graph, const Goal& goal) {
  const MatchResult result = match(graph, goal);
  EXPECT_TRUE(verify(graph, result.matching, goal)) << result.reason;
  EXPECT_FALSE(result.plan);
}

void expect_refuted(const Multigraph& graph, const Counts& counts, const Counts& met,
                    const std::string& method) {
  const MatchResult result = match(graph, counts);
  ASSERT_TRUE(result.certificate) << result.reason;
  EXPECT_EQ(result.method, method);
  EXPECT_TRUE(verify_certificate(graph, *result.certificate, counts));
  EXPECT_FALSE(verify_certificate(graph, *result.certificate, met));
}

TEST(Search, CentralAndLightWeightsAreFound) {
  std::mt19937_64 random = seeded(1);
  for (int round = 0; round < rounds(6); ++round) {
    SCOPED_TRACE(round);
    const std::int64_t most = round % 3 == 0 ? 100 : 100'000;
    const Multigraph graph =
        sparse_graph(random, round % 2 == 0, 200, 20, [&](auto, auto) { return uniform(random, 0, most); });
    expect_yes(graph, Weight{weight_of(graph, planted_matching(graph))});
    const Matching light =
        cheapest_under(graph, [&](auto weight) { return weight + uniform(random, 0, most / 8); });
    expect_yes(graph, Weight{weight_of(graph, light)});
  }
}

TEST(Search, AWeightIsFoundInTheWholeRangeOfSixtyFourBits) {
  std::mt19937_64 random(2);
  expect_yes(complete_bipartite(300, [&](auto, auto) { return static_cast<std::int64_t>(random()); }),
             Weight{42});
}

TEST(Search, CountsAreFoundUpToTheBoundaryAndRefutedPastIt) {
  std::mt19937_64 random = seeded(3);
  for (int round = 0; round < rounds(8); ++round) {
    SCOPED_TRACE(round);
    const Multigraph graph =
        sparse_graph(random, round % 2 == 0, 200, 5, [&](auto, auto) { return uniform(random, 0, 5); });
    expect_yes(graph, counts_of(graph, planted_matching(graph)));
    const auto price = [](std::int64_t colour) { return 30 * colour * colour + 100 * colour; };
    expect_yes(graph, counts_of(graph, cheapest_under(graph, [&](auto colour) {
                                  return price(colour) + uniform(random, 0, 60);
                                })));
    const Counts cheapest = counts_of(graph, cheapest_under(graph, price));
    expect_yes(graph, cheapest);
    Counts cheaper = cheapest;
    --cheaper.by_colour[3];
    ++cheaper.by_colour[2];
    expect_refuted(graph, cheaper, cheapest, "relaxation");
  }
}

// Each colour is congruent to the sum of the labels of its edge's ends, so the sum of a matching's colours is
// fixed.
TEST(Search, HiddenCongruencesAreFound) {
  std::mt19937_64 random = seeded(4);
  for (int round = 0; round < rounds(12); ++round) {
    SCOPED_TRACE(round);
    const std::int64_t modulus = uniform(random, 2, 5);
    Numbers labels(600);
    for (std::int64_t& label : labels) label = uniform(random, 0, modulus - 1);
    const Multigraph graph = sparse_graph(random, round % 2 == 0, 300, 7, [&](auto u, auto v) {
      return (labels[static_cast<std::size_t>(u)] + labels[static_cast<std::size_t>(v)]) % modulus +
             modulus * uniform(random, 0, 1);
    });
    const Counts met = counts_of(graph, planted_matching(graph));
    expect_yes(graph, met);
    Counts moved = met;
    --moved.by_colour[0];
    ++moved.by_colour[1];
    expect_refuted(graph, moved, met, "lattice");
  }
}

TEST(Search, LargeCyclicLatinSquaresHaveTransversalsForOddOrders) {
  for (const std::int64_t order : {40, 41}) {
    const Multigraph table = complete_bipartite(order, [&](auto u, auto v) { return (u + v) % order; });
    Counts once;
    for (std::int64_t symbol = 0; symbol < order; ++symbol) once.by_colour[symbol] = 1;
    order % 2 == 1 ? expect_yes(table, once) : expect_refuted(table, once, Counts{{0, order}}, "lattice");
  }
}

// A graph of this size is past enumeration at the root, and a single weight of so many is found only in the
// tree.
TEST(Search, BranchingAgreesWithTheDeterminants) {
  std::mt19937_64 random = seeded(5);
  int refuted_by_the_tree = 0;
  for (int round = 0; round < rounds(12); ++round) {
    SCOPED_TRACE(round);
    const Multigraph graph =
        sparse_graph(random, round % 2 == 0, 22, 4, [&](auto, auto) { return uniform(random, 0, 60); });
    const Numbers weights = spectrum(graph, by(Method::algebraic)).weights;
    for (std::int64_t target = weights.front(); target < weights.front() + 40; target += 3) {
      const Options options = by(Method::search);
      engine::Run run(options, {.searches = false, .enumerates = round % 3 != 0});
      const MatchResult result = engine::match(graph, Weight{target}, run);
      ASSERT_EQ(result.answer == Answer::yes, std::ranges::binary_search(weights, target)) << target;
      refuted_by_the_tree += result.answer == Answer::no && !result.certificate ? 1 : 0;
    }
  }
  EXPECT_GT(refuted_by_the_tree, 10);
}

TEST(Search, TheMatchingIsTheSameOnAnyNumberOfThreads) {
  std::mt19937_64 random(6);
  const Multigraph coloured =
      sparse_graph(random, true, 100, 5, [&](auto, auto) { return uniform(random, 0, 19); });
  const Multigraph weighted =
      sparse_graph(random, false, 14, 6, [&](auto, auto) { return uniform(random, 0, 1LL << 40); });
  const auto results_on = [&](int threads) {
    Options options = by(Method::search);
    options.threads = threads;
    const MatchResult by_walks = match(coloured, counts_of(coloured, planted_matching(coloured)), options);
    engine::Run run(options, {.searches = false});
    const MatchResult by_tree =
        engine::match(weighted, Weight{weight_of(weighted, planted_matching(weighted))}, run);
    EXPECT_EQ(by_walks.method, "local-search");
    EXPECT_EQ(by_tree.method, "search");
    return std::pair(by_walks.matching, by_tree.matching);
  };
  const auto alone = results_on(1);
  for (const int threads : {2, 5}) EXPECT_EQ(results_on(threads), alone);
}

TEST(Search, TheDeterminantsTakeOverWhereTheyCostLess) {
  // Edges between the halves come in pairs and weigh 10 or 11, so no matching weighs 30. No price or
  // congruence shows that.
  std::mt19937_64 random(7);
  const Multigraph graph =
      complete_bipartite(40, [&](auto u, auto v) { return u / 20 == v / 20 ? 0 : uniform(random, 10, 11); });
  const MatchResult result = match(graph, Weight{30});
  EXPECT_EQ(result.answer, Answer::no);
  EXPECT_EQ(result.method, "algebraic");
}

// A subset sum: each cycle has two matchings. Only its blocks can refute it in time.
TEST(Search, LongCyclesCountAsSmallBlocks) {
  std::mt19937_64 random(10);
  constexpr std::int64_t length = 5;
  Multigraph graph = Multigraph::bipartite(32 * length, 32 * length);
  for (std::int64_t u = 0; u < graph.left_vertices(); ++u) {
    graph.add_edge(u, u, u % length == 0 ? uniform(random, 0, 1LL << 50) : 0);
    graph.add_edge(u, u / length * length + (u + 1) % length, 0);
  }
  EXPECT_PRED2(contains, match(graph, Weight{8LL << 50}).reason, "32 independent blocks");
}

TEST(Search, ASpectrumIsTheSameByEveryMethod) {
  std::mt19937_64 random = seeded(8);
  for (int round = 0; round < rounds(2); ++round) {
    SCOPED_TRACE(round);
    const Multigraph graph =
        sparse_graph(random, round % 2 == 0, 70, 6, [&](auto, auto) { return uniform(random, 0, 60); });
    const SpectrumResult whole = spectrum(graph, by(Method::algebraic));
    const SpectrumResult helped = spectrum(graph);
    EXPECT_EQ(helped.weights, whole.weights);
    EXPECT_LE(helped.error_bound, 1e-12);
    EXPECT_LT(helped.plan.value_or(PlanSummary{}).operations, whole.plan.value().operations / 2);
    EXPECT_EQ(spectrum(graph, by(Method::search)).weights, whole.weights);
  }
}

TEST(Search, ProgressNamesEachStepAndACancellationEndsIt) {
  std::mt19937_64 random(9);
  const Multigraph graph = complete_bipartite(20, [&](auto, auto) { return uniform(random, 0, 1LL << 58); });
  std::set<std::string> phases;
  Options options;
  options.progress = [&](const Progress& now) { phases.emplace(now.phase); };
  options.cancel = [&] { return phases.contains("branching"); };
  EXPECT_EQ(match(graph, Weight{10LL << 58}, options).reason, "The call was cancelled.");
  EXPECT_EQ(phases, (std::set<std::string>{"presolving", "checking the lattice", "searching",
                                           "solving the relaxation", "branching"}));
}

}  // namespace
}  // namespace pinmatch::test
