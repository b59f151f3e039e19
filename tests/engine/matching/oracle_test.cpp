// The cheapest perfect matching: against enumeration, and on larger graphs against its own duals, which a
// verifier that knows no solver has to accept.
#include "engine/matching/oracle/cheapest.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "engine/matching/model/presolve.hpp"
#include "engine/matching/relax/hermite.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

using engine::Wide;

// Solves for the lightest and the heaviest by turns, so that all but the first start warm. Returns their
// weights.
Numbers proved_extremes(const Multigraph& graph) {
  const Options options;
  engine::Run run(options);
  const engine::Model model = engine::model_of(graph, problems::goal_of(Weight{0}), run);
  const engine::Adjacency adjacency(model, run);
  // With the offsets still in them.
  const auto prices = [&](int sign) {
    engine::EdgePrices weights;
    for (const engine::Edge& edge : model.edges) {
      const std::int64_t weight = weights.narrow.emplace_back(sign * graph.edges()[edge.original].value);
      weights.largest = std::max<Wide>(weights.largest, std::abs(weight));
    }
    return weights;
  };
  const auto cheapest = engine::CheapestMatching::of(model, adjacency, prices(1).largest, run);
  Numbers extremes;
  for (const int sign : {1, 1, -1, 1}) {
    cheapest->solve(prices(sign));
    const std::vector<std::uint32_t> edges = complete_with(model, cheapest->matching());
    const Matching matching(edges.begin(), edges.end());
    EXPECT_TRUE(verify(graph, matching));
    const std::int64_t weight = extremes.emplace_back(weight_of(graph, matching));
    const engine::Duals duals = cheapest->duals();
    EXPECT_TRUE(duals.total == Wide{2} * sign * weight);
    const MatchCertificate certificate{
        {{MatchCertificate::Kind::prices, {}, Wide{2} * sign, {}, duals.potentials, duals.sets}}};
    EXPECT_EQ(verify_certificate(graph, certificate, Weight{weight - sign}).fault, "");
    EXPECT_FALSE(verify_certificate(graph, certificate, Weight{weight}));
  }
  return {extremes.back(), extremes[2]};
}

TEST(Cheapest, TheExtremesAgreeWithEnumeration) {
  std::mt19937_64 random = seeded(1);
  for (int round = 0; round < rounds(4000); ++round) {
    const std::int64_t most = std::array<std::int64_t, 4>{1, 4, 1000, 1LL << 59}[random() % 4];
    Numbers palette(30);
    for (std::int64_t& weight : palette) weight = uniform(random, -most, most);
    const Multigraph graph = random_multigraph(random, 7, palette);
    const Numbers weights = all_weights(graph);
    if (weights.empty()) continue;
    ASSERT_EQ(proved_extremes(graph), (Numbers{weights.front(), weights.back()})) << round;
  }
}

TEST(Cheapest, LargerGraphsWithTiesAndNestedBlossomsAreProvedOptimal) {
  std::mt19937_64 random = seeded(2);
  for (int round = 0; round < rounds(150); ++round) {
    SCOPED_TRACE(round);
    const std::int64_t pairs = uniform(random, 10, 150);
    const std::int64_t most = std::array<std::int64_t, 4>{2, 20, 100'000, 1LL << 52}[random() % 4];
    proved_extremes(sparse_graph(random, round % 3 == 0, pairs, uniform(random, 2, 8),
                                 [&](auto, auto) { return uniform(random, 0, most); }));
    // Points in clusters of odd size make deep blossoms.
    std::vector<std::pair<double, double>> points;
    while (std::ssize(points) < 2 * std::min<std::int64_t>(pairs, 40)) {
      const auto near = [&] {
        return static_cast<double>(100 * uniform(random, 0, 2) + 10 * uniform(random, 0, 2) +
                                   uniform(random, 0, 3));
      };
      points.emplace_back(near(), near());
    }
    Multigraph plane = Multigraph::general(std::ssize(points));
    for (std::size_t u = 0; u < points.size(); ++u) {
      for (std::size_t v = 0; v < u; ++v) {
        plane.add_edge(static_cast<std::int64_t>(u), static_cast<std::int64_t>(v),
                       std::llround(3 * std::hypot(points[u].first - points[v].first,
                                                   points[u].second - points[v].second)));
      }
    }
    proved_extremes(plane);
  }
}

TEST(Hermite, AVectorIsInTheLatticeOrACongruenceSeparatesIt) {
  using Vector = engine::HermiteBasis::Vector;
  std::mt19937_64 random = seeded(3);
  const Options options;
  engine::Run run(options);
  engine::ProgressPoll poll(run);
  for (int round = 0; round < rounds(1000); ++round) {
    const auto dimension = static_cast<std::size_t>(uniform(random, 1, 6));
    const auto small_vector = [&] {
      Vector vector(dimension);
      for (Wide& entry : vector) entry = uniform(random, -4, 4);
      return vector;
    };
    engine::HermiteBasis basis(dimension);
    std::vector<Vector> generators(static_cast<std::size_t>(uniform(random, 0, 6)));
    Vector member(dimension);
    for (Vector& generator : generators) {
      basis.insert(generator = small_vector(), poll);
      const std::int64_t factor = uniform(random, -9, 9);
      for (std::size_t i = 0; i < dimension; ++i) member[i] += factor * generator[i];
    }
    ASSERT_FALSE(basis.separate(member)) << round;
    const Vector other = small_vector();
    const auto congruence = basis.separate(other);
    if (!congruence) continue;
    const auto obeys = [&](const Vector& vector) {
      const Wide product =
          std::inner_product(vector.begin(), vector.end(), congruence->factors.begin(), Wide{0});
      return (congruence->modulus == 0 ? product : product % congruence->modulus) == 0;
    };
    EXPECT_FALSE(obeys(other)) << round;
    EXPECT_TRUE(std::ranges::all_of(generators, obeys)) << round;
  }
}

}  // namespace
}  // namespace pinmatch::test
