// The schemes give one result, and the planner takes the one that suits the graph.
#include <gtest/gtest.h>

#include <array>

#include "engine/matching/algebraic/prepare.hpp"
#include "engine/matching/algebraic/shortcuts/blocks.hpp"
#include "engine/matching/algebraic/witness.hpp"
#include "engine/matching/match.hpp"
#include "pinmatch/forecast.hpp"
#include "support/effort.hpp"
#include "support/heap_meter.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

using engine::Scheme;

SpectrumResult spectrum_by(const Multigraph& graph, engine::TestSwitches switches,
                           const Options& options = by(Method::algebraic)) {
  engine::Run run(options, switches);
  return engine::spectrum(graph, run);
}

Multigraph as_general(const Multigraph& bipartite) {
  Multigraph graph = Multigraph::general(bipartite.vertices());
  for (const Multigraph::Edge& edge : bipartite.edges())
    graph.add_edge(edge.u, bipartite.left_vertices() + edge.v, edge.value);
  return graph;
}

// With a small prime many coefficients vanish by chance, so equal spectra mean equal field elements. Zero
// pivots also send the single matrices back to the lanes.
TEST(Planner, EverySchemeMissesTheSameWeightsWithASmallPrime) {
  std::mt19937_64 random = seeded(14);
  int incomplete = 0;
  for (int round = 0; round < rounds(60); ++round) {
    const Multigraph graph =
        planted_graph(random, round % 2 == 0, 12, 0.4, [&] { return uniform(random, 0, 2); });
    Options options = by(Method::algebraic);
    options.error = 0.99;
    options.seed = static_cast<std::uint64_t>(round);
    const auto in_scheme = [&](Scheme route) {
      return spectrum_by(graph, {.decision_prime_bits = 9, .scheme = route, .shortcuts = false}, options);
    };
    const SpectrumResult in_lanes = in_scheme(Scheme::lanes);
    EXPECT_EQ(in_scheme(Scheme::blocked).weights, in_lanes.weights);
    EXPECT_EQ(in_scheme(Scheme::pencil).weights, in_lanes.weights);
    incomplete += in_lanes.weights != spectrum(graph, by(Method::algebraic)).weights ? 1 : 0;
  }
  EXPECT_GT(incomplete, 0);
}

TEST(Planner, SparseEliminationAgreesWithDenseMatricesAndThePfaffianWithTheDeterminant) {
  std::mt19937_64 random(15);
  const Multigraph graph = planted_graph(random, true, 240, 0.009, [&] { return uniform(random, 0, 5); });
  const SpectrumResult sparse = spectrum(graph, by(Method::algebraic));
  const SpectrumResult general = spectrum(as_general(graph), by(Method::algebraic));
  const SpectrumResult dense = spectrum_by(graph, {.scheme = Scheme::lanes, .reorders = false});
  EXPECT_EQ(sparse.plan.value().route, "sparse");
  EXPECT_EQ(general.plan.value().route, "sparse");
  EXPECT_EQ(dense.plan.value().route, "dense");
  EXPECT_EQ(sparse.weights, dense.weights);
  EXPECT_EQ(general.weights, dense.weights);
}

TEST(Planner, ADenseRedBlueSpectrumIsOnePencilWhichThreadsShare) {
  std::mt19937_64 random(16);
  const Multigraph graph = planted_graph(random, true, 600, 0.2, [&] { return uniform(random, 0, 1); });
  Options options = by(Method::algebraic);
  options.threads = 2;
  const SpectrumResult result = spectrum(graph, options);
  EXPECT_EQ(result.weights.size(), 601U);
  EXPECT_EQ(result.plan.value().route, "pencil");
  EXPECT_EQ(result.plan.value().points, 1);
  EXPECT_EQ(result.plan.value().threads, 2);
}

// With thousands of single matrices, one would likely meet a zero pivot and undo the whole trial.
TEST(Planner, TheFirstPrimeIsSmallOnlyWhereZeroPivotsAreCheap) {
  const auto opens_small = [](std::int64_t pairs, std::int64_t heaviest) {
    std::mt19937_64 random(22);
    const Multigraph graph =
        planted_graph(random, true, pairs, 0.3, [&] { return uniform(random, 0, heaviest); });
    const Options options = by(Method::algebraic);
    engine::Run run(options);
    engine::Model model = engine::model_of(graph, problems::goal_of(Weight{pairs * heaviest / 2}), run);
    engine::Proof proof;
    engine::Grid grid = engine::prepare(model, engine::Effort::thorough, proof, run).grid;
    return engine::make_plan({model, std::move(grid), engine::Storage::envelope_or_sparse, run}, 1e-16, 0,
                             run)
        .opening.has_value();
  };
  EXPECT_TRUE(opens_small(800, 1));
  EXPECT_TRUE(opens_small(100, 100));
  EXPECT_FALSE(opens_small(300, 100));
}

// Only vertex 0 has red edges, so there are two points.
TEST(Planner, ALargeMatrixWithFewPointsLeavesTheLanes) {
  std::mt19937_64 random(17);
  Multigraph graph = planted_graph(random, true, 600, 0.3, [] { return 0; });
  graph.add_edge(0, 1, 1);
  const std::string route = forecast_spectrum(graph).plan.value().route;
  EXPECT_TRUE(route == "blocked" || route == "pencil") << route;
  EXPECT_EQ(spectrum_by(graph, {.scheme = Scheme::blocked}).weights, (Numbers{0, 1}));
}

TEST(Planner, ADecisionsMemoryDoesNotGrowWithThePoints) {
  const auto peak_for = [](std::int64_t heaviest) {
    std::mt19937_64 random(18);
    const Multigraph graph = planted_graph(random, true, 16, 1, [&] { return uniform(random, 0, heaviest); });
    Options options = by(Method::algebraic);
    options.witness = false;
    options.threads = 1;
    engine::Run run(options, {.shortcuts = false});
    return peak_heap_bytes(
        [&] { EXPECT_GT(engine::match(graph, Weight{8 * heaviest}, run).plan.value().points, heaviest); });
  };
  EXPECT_LT(peak_for(30000), peak_for(1000) * 5 / 4);
}

// The oracle is dynamic programming over the blocks.
TEST(Planner, ColourCountsAreSolvedBlockByBlock) {
  std::mt19937_64 random(19);
  constexpr std::int64_t pairs = 300;
  Multigraph graph = Multigraph::bipartite(pairs, pairs);
  std::set<std::pair<std::int64_t, std::int64_t>> attained{{0, 0}};
  for (std::int64_t first = 0; first < pairs; first += 30) {
    // A cycle of 30 pairs has two perfect matchings.
    std::array<Tally, 2> tallies;
    for (std::int64_t i = 0; i < 60; ++i) {
      const std::int64_t colour = uniform(random, 0, 2);
      graph.add_edge(first + i / 2, first + (i / 2 + i % 2) % 30, colour);
      ++tallies.at(static_cast<std::size_t>(i % 2))[colour];
    }
    std::set<std::pair<std::int64_t, std::int64_t>> next;
    for (const auto& [zeros, ones] : attained) {
      for (Tally& tally : tallies) next.emplace(zeros + tally[0], ones + tally[1]);
    }
    attained = next;
  }
  std::set<Answer> answers;
  for (std::int64_t zeros = 85; zeros < 115; zeros += 2) {
    for (const std::int64_t ones : {90, 100, 110}) {
      const Answer answer = match(graph, Counts{{0, zeros}, {1, ones}}, by(Method::algebraic)).answer;
      EXPECT_EQ(answer, attained.contains({zeros, ones}) ? Answer::yes : Answer::no) << zeros << " " << ones;
      answers.insert(answer);
    }
  }
  EXPECT_EQ(answers.size(), 2U);
}

Multigraph grid_graph(std::int64_t rows, std::int64_t columns, std::mt19937_64& random) {
  Multigraph graph = Multigraph::bipartite(rows * columns / 2, rows * columns / 2);
  const auto join = [&](std::int64_t a, std::int64_t b) {
    if ((a / columns + a % columns) % 2 == 1) std::swap(a, b);
    graph.add_edge(a / 2, b / 2, uniform(random, 0, 1));
  };
  for (std::int64_t cell = 0; cell < rows * columns; ++cell) {
    if (cell % columns + 1 < columns) join(cell, cell + 1);
    if (cell / columns + 1 < rows) join(cell, cell + columns);
  }
  return graph;
}

// In the envelope alone, the strip would take dozens of passes. The first one must cut it in two instead.
TEST(Planner, SeparatorsGiveTheWitnessOfALargeSparseGraph) {
  std::mt19937_64 random = seeded(21);
  for (const auto& [rows, columns] : {std::pair(301, 4), std::pair(23, 22)}) {
    const Multigraph bipartite = grid_graph(rows, columns, random);
    const Numbers weights = spectrum(bipartite).weights;
    for (const Multigraph& graph : {bipartite, as_general(bipartite)}) {
      const std::int64_t target = weights.at(weights.size() / 8);
      const Options options = by(Method::algebraic);
      engine::Run run(options, {.shortcuts = false});
      EXPECT_TRUE(verify(graph, engine::match(graph, Weight{target}, run).matching, Weight{target}));
      const Counts counts{{1, target}};
      EXPECT_TRUE(verify(graph, match(graph, counts, options).matching, counts));

      engine::Model model = engine::model_of(graph, problems::goal_of(Weight{target}), run);
      engine::Proof proof;
      engine::Grid grid = engine::prepare(model, engine::Effort::thorough, proof, run).grid;
      std::size_t largest = 0;
      const auto note = [&](const engine::Model& rest, const engine::Grid& /*grid*/) {
        largest = std::ranges::max(engine::block_sizes(rest));
        return std::optional(std::vector<std::uint32_t>());
      };
      engine::recover_witness(model, std::move(grid), note, run);
      if (rows < 100) continue;
      EXPECT_GT(largest, 0U);
      EXPECT_LE(largest, graph.vertices() * 2 / 3);
    }
  }
}

// Passes over these graphs would take minutes.
TEST(Planner, GraphsWithManySolutionsAreAnsweredFromPieces) {
  std::mt19937_64 random(20);
  constexpr std::int64_t pairs = 20000;
  Multigraph band = Multigraph::bipartite(pairs, pairs);
  for (std::int64_t u = 0; u < pairs; ++u) {
    for (std::int64_t v = std::max<std::int64_t>(0, u - 1); v < std::min(pairs, u + 2); ++v)
      band.add_edge(u, v, uniform(random, 0, 1));
  }
  EXPECT_TRUE(
      verify(band, match(band, Weight{pairs / 2}, by(Method::algebraic)).matching, Weight{pairs / 2}));
  const Multigraph dense = planted_graph(random, false, 500, 0.3, [&] { return uniform(random, 0, 2); });
  const MatchResult result = match(dense, Counts{{0, 160}, {1, 170}}, by(Method::algebraic));
  EXPECT_TRUE(verify(dense, result.matching, Counts{{0, 160}, {1, 170}}));
  EXPECT_LE(result.plan.value().matrix_size, 128);
}

}  // namespace
}  // namespace pinmatch::test
