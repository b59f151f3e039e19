// The four questions against enumeration, and larger graphs against theorems.
#include <gtest/gtest.h>

#include <limits>
#include <numeric>

#include "engine/matching/match.hpp"
#include "engine/matching/model/presolve.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

template <class Goal>
void expect_match(const Multigraph& graph, const Goal& goal, bool expected,
                  engine::TestSwitches switches = {}, const Options& options = by(Method::algebraic)) {
  engine::Run run(options, switches);
  const MatchResult result = engine::match(graph, goal, run);
  ASSERT_EQ(result.answer, expected ? Answer::yes : Answer::no) << result.reason;
  EXPECT_LE(result.error_bound, expected || options.method == Method::search ? 0 : 1e-12);
  EXPECT_TRUE(!expected || verify(graph, result.matching, goal));
  EXPECT_TRUE(options.method != Method::search || !result.plan);
  // Enumeration, blocks and weight classes prove a no without one.
  const bool needs_certificate =
      !expected && result.error_bound == 0 && !result.reason.starts_with("All perfect") &&
      !result.reason.starts_with("The graph falls") && !contains(result.reason, " mix");
  EXPECT_EQ(result.certificate.has_value(), needs_certificate) << result.reason;
}

// The search also runs without its walks, and then without enumeration, so that each part has to be complete.
template <class Goal>
void expect_match_by_searches(const Multigraph& graph, const Goal& goal, bool expected) {
  expect_match(graph, goal, expected, {}, by(Method::automatic));
  expect_match(graph, goal, expected, {}, by(Method::search));
  expect_match(graph, goal, expected, {.searches = false}, by(Method::search));
  expect_match(graph, goal, expected, {.searches = false, .enumerates = false}, by(Method::search));
}

void expect_weights_match_enumeration(const std::vector<Numbers>& palettes, engine::TestSwitches switches,
                                      int usual_rounds) {
  std::mt19937_64 random = seeded(4);
  for (int round = 0; round < rounds(usual_rounds); ++round) {
    SCOPED_TRACE(round);
    const Multigraph graph = random_multigraph(random, 7, palettes[random() % palettes.size()]);
    const Numbers weights = all_weights(graph);
    const bool is_plain = switches.shortcuts;
    for (const Method method : {Method::algebraic, Method::automatic, Method::search}) {
      if (method != Method::algebraic && !is_plain) break;
      const Options options = by(method);
      engine::Run run(options, switches);
      const SpectrumResult result = engine::spectrum(graph, run);
      ASSERT_EQ(result.weights, weights) << result.reason;
      EXPECT_EQ(result.answer, weights.empty() ? Answer::no : Answer::yes);
      EXPECT_EQ(result.certificate.has_value(), weights.empty());
      EXPECT_LE(result.error_bound, 1e-12);
    }
    for (const std::int64_t shift : {0, 0, 1, -1, 2, 7}) {
      const std::int64_t target = (weights.empty() ? 0 : weights[random() % weights.size()]) + shift;
      const bool expected = std::binary_search(weights.begin(), weights.end(), target);
      expect_match(graph, Weight{target}, expected, switches);
      if (is_plain) expect_match_by_searches(graph, Weight{target}, expected);
    }
  }
}

std::vector<Numbers> narrow_palettes() {
  return {
      {0, 1}, {-9, -4, -1, 0, 2, 3, 8}, {0, 7, 100}, {-6, 0, 6, 12}, {1'000'000'000'000, 1'000'000'000'003}};
}

TEST(Matching, AnyPerfectMatchingAndTheUsableEdgesAgreeWithEnumeration) {
  std::mt19937_64 random = seeded(5);
  for (int round = 0; round < rounds(5000); ++round) {
    const Multigraph graph = random_multigraph(random, 8, {0});
    const auto ends_of = [&](std::size_t index) {
      const std::int64_t u = graph.edges()[index].u;
      const std::int64_t v = graph.left_vertices() + graph.edges()[index].v;
      return std::pair(std::min(u, v), std::max(u, v));
    };
    std::set<std::pair<std::int64_t, std::int64_t>> usable;
    bool exists = false;
    for_each_perfect_matching(graph, [&](const Matching& matching) {
      exists = true;
      for (const std::size_t index : matching) usable.insert(ends_of(index));
    });
    const MatchResult result = match(graph);
    ASSERT_EQ(result.answer, exists ? Answer::yes : Answer::no) << round;
    EXPECT_EQ(result.error_bound, 0);
    if (!exists) continue;
    EXPECT_TRUE(verify(graph, result.matching));

    const Options options;
    engine::Run run(options);
    engine::Model model = engine::model_of(graph, {}, run);
    engine::Proof unrecorded;
    ASSERT_FALSE(engine::presolve(model, engine::Pruning::thorough, unrecorded, run));
    std::set<std::pair<std::int64_t, std::int64_t>> kept;
    for (const std::uint32_t index : model.taken) kept.insert(ends_of(index));
    for (const engine::Edge& edge : model.edges) kept.insert(ends_of(edge.original));
    EXPECT_EQ(kept, usable) << round;
  }
}

TEST(Matching, WeightsAgreeWithEnumeration) { expect_weights_match_enumeration(narrow_palettes(), {}, 1500); }

TEST(Matching, WeightsAgreeWithEnumerationByDeterminantsAlone) {
  expect_weights_match_enumeration(narrow_palettes(), {.shortcuts = false}, 1000);
}

TEST(Matching, WeightsAgreeWithEnumerationOnEveryScheme) {
  for (const engine::Scheme scheme : {engine::Scheme::blocked, engine::Scheme::pencil}) {
    expect_weights_match_enumeration({{0, 1}, {-2, 0, 4}, {5, 6, 7, 8}, {0, 15}},
                                     {.scheme = scheme, .shortcuts = false}, 300);
  }
}

TEST(Matching, VastWeightsAgreeWithEnumeration) {
  std::mt19937_64 random = seeded(6);
  Numbers scattered(100);
  for (std::int64_t& weight : scattered) weight = uniform(random, -(1LL << 59), 1LL << 59);
  expect_weights_match_enumeration({scattered, {0, 1, 1LL << 40}, {1, 8, 64, 512, 4096}, {-5000, 0, 7, 9001}},
                                   {}, 1500);
}

TEST(Matching, ColourCountsAgreeWithEnumeration) {
  std::mt19937_64 random = seeded(7);
  for (int round = 0; round < rounds(3000); ++round) {
    SCOPED_TRACE(round);
    Numbers colours(static_cast<std::size_t>(uniform(random, 1, 5)));
    std::iota(colours.begin(), colours.end(), -1);
    const Multigraph graph = random_multigraph(random, 7, colours);
    Counts counts;
    for (std::int64_t edge = 0; edge < graph.vertices() / 2 + (round % 50 == 0 ? 1 : 0); ++edge) {
      ++counts.by_colour[colours[random() % colours.size()]];
    }
    // Sometimes a colour is free, and sometimes one is forbidden.
    if (round % 3 == 0) counts.by_colour.erase(0);
    if (round % 4 == 0) counts.by_colour.try_emplace(1, 0);
    bool expected = false;
    for_each_perfect_matching(graph, [&](const Matching& matching) {
      Tally tally = tally_of(graph, matching);
      expected =
          expected || std::all_of(counts.by_colour.begin(), counts.by_colour.end(),
                                  [&](const auto& count) { return tally[count.first] == count.second; });
    });
    expect_match(graph, counts, expected);
    expect_match_by_searches(graph, counts, expected);
    for (const engine::Scheme scheme :
         {engine::Scheme::lanes, engine::Scheme::blocked, engine::Scheme::pencil}) {
      expect_match(graph, counts, expected, {.scheme = scheme, .shortcuts = false});
    }
  }
}

TEST(Matching, TheTutteDeterminantsCrossTermIsNotAMatching) {
  Multigraph square = Multigraph::general(4);
  for (std::int64_t vertex = 0; vertex < 4; ++vertex) square.add_edge(vertex, (vertex + 1) % 4, vertex % 2);
  square.add_edge(0, 1, 5);
  expect_match(square, Weight{1}, false, {.shortcuts = false});
}

// The addition table of Z_n has a transversal exactly if n is odd.
TEST(Matching, CyclicLatinSquaresHaveTransversalsForOddOrders) {
  for (std::int64_t n = 1; n <= 13; ++n) {
    Multigraph table = Multigraph::bipartite(n, n);
    Counts once;
    for (std::int64_t cell = 0; cell < n * n; ++cell) {
      table.add_edge(cell / n, cell % n, (cell / n + cell % n) % n);
      once.by_colour[cell % n] = 1;
    }
    expect_match(table, once, n % 2 == 1);
    expect_match(table, once, n % 2 == 1, {}, by(Method::search));
  }
}

TEST(Matching, PlantedSolutionsAreFoundWithLittleMemoryAndWithSingularPoints) {
  std::mt19937_64 random = seeded(8);
  for (int round = 0; round < rounds(24); ++round) {
    SCOPED_TRACE(round);
    const std::int64_t pairs = uniform(random, 20, 33);
    const Multigraph graph = planted_graph(random, round % 2 == 0, pairs, round % 4 < 2 ? 0.04 : 0.3,
                                           [&] { return uniform(random, 0, 2); });
    Counts counts;
    counts.by_colour = tally_of(graph, planted_matching(graph));
    Options options = by(Method::algebraic);
    if (round % 3 == 1) options.memory_limit = 400'000;
    const engine::TestSwitches switches{.witness_prime_bits = round % 3 == 2 ? 13 : 0,
                                        .shortcuts = round % 8 < 4};
    expect_match(graph, counts, true, switches, options);
    expect_match(graph, Weight{weight_of(graph, planted_matching(graph))}, true, switches, options);
  }
}

TEST(Matching, TheEndsOfTheSixtyFourBitRangeAreExact) {
  using Limits = std::numeric_limits<std::int64_t>;
  Multigraph graph = Multigraph::bipartite(2, 2);
  graph.add_edge(0, 0, Limits::max());
  graph.add_edge(1, 1, Limits::min());
  graph.add_edge(0, 1, Limits::min());
  graph.add_edge(1, 0, 0);
  EXPECT_EQ(spectrum(graph).weights, (Numbers{Limits::min(), -1}));
  graph.add_edge(1, 1, Limits::max());
  expect_match(graph, Weight{-1}, true);
  expect_match_by_searches(graph, Weight{-1}, true);
  expect_match_by_searches(graph, Weight{-2}, false);
  expect_match(graph, Weight{-2}, false);  // what twice the largest weight wraps around to
  EXPECT_THROW(spectrum(graph), InvalidInput);
}

TEST(Matching, SenselessQuestionsAreRefused) {
  const Multigraph graph = Multigraph::general(0);
  EXPECT_THROW(match(graph, Counts{{1, -1}}), InvalidInput);
  Options options;
  options.method = Method::greedy;
  EXPECT_THROW(match(graph, options), InvalidInput);
}

}  // namespace
}  // namespace pinmatch::test
