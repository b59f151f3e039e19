#include <gtest/gtest.h>

#include <array>
#include <set>

#include "pinmatch/forecast.hpp"
#include "support/effort.hpp"
#include "support/heap_meter.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

TEST(Forecast, TakesNoDeterminant) {
  Options options;
  options.progress = [](const Progress& progress) { EXPECT_NE(progress.phase, "deciding"); };
  const Forecast expected =
      forecast(Covering({100, 115, 122, 128, 134, 150}, {20, 22, 22, 22, 22, 20}), options);
  EXPECT_TRUE(expected.fits);
  EXPECT_EQ(expected.reason, "");
  EXPECT_GT(expected.plan.value().operations, 1e10);
  EXPECT_GT(expected.seconds.value(),
            expected.plan->operations / 1e11 / expected.plan->threads);  // no core is so fast
}

// The forecaster follows the solver's route in code of its own, so this holds the two together. The graphs
// are too small for pieces, which a forecast leaves out.
TEST(Forecast, HasThePlanThatTheSolverThenFollows) {
  std::mt19937_64 random = seeded(22);
  const std::array<Numbers, 4> palettes{Numbers{0, 1}, Numbers{0, 1, 2, 3, 5, 8}, Numbers{1, 1000, 1'000'000},
                                        Numbers{0, 7, 150, 160, 333, 470, 801}};
  Options options = by(Method::algebraic);
  options.witness = false;
  std::set<bool> has_plans;
  const auto expect_same = [&](const Forecast& expected, const Result& result) {
    ASSERT_TRUE(expected.fits && expected.seconds) << expected.reason;
    const bool takes_determinants = expected.plan && expected.plan->trials > 0;
    has_plans.insert(takes_determinants);
    // After a "yes" for one count vector, the solver leaves out the others.
    if (result.answer == Answer::yes &&
        (!result.plan || result.plan->operations < expected.plan.value().operations))
      return;
    ASSERT_EQ(takes_determinants, result.plan.has_value());
    if (!takes_determinants) return;
    EXPECT_EQ(std::tie(expected.plan->route, expected.plan->operations, expected.plan->prime),
              std::tie(result.plan->route, result.plan->operations, result.plan->prime));
  };
  for (int round = 0; round < rounds(200); ++round) {
    const Numbers& values = palettes.at(random() % palettes.size());
    const Multigraph graph = planted_graph(random, round % 2 == 0, uniform(random, 2, 12), 0.4,
                                           [&] { return values[random() % values.size()]; });
    const Weight weight{weight_of(graph, planted_matching(graph)) + uniform(random, 0, 1)};
    const Counts counts{{values[0], uniform(random, 0, 4)}, {values[1], uniform(random, 0, 4)}};
    expect_same(forecast(graph, weight, options), match(graph, weight, options));
    expect_same(forecast(graph, counts, options), match(graph, counts, options));
    expect_same(forecast(graph, options), match(graph, options));
    // Over a wide range, a forecast only estimates whether the enumeration would finish.
    if (values.back() > 8) continue;
    const Forecast of_spectrum = forecast_spectrum(graph, options);
    const SpectrumResult all = spectrum(graph, options);
    expect_same(of_spectrum, all);
    EXPECT_EQ(of_spectrum.plan ? of_spectrum.plan->operations : 0, all.plan ? all.plan->operations : 0);
  }
  EXPECT_EQ(has_plans.size(), 2U);
}

TEST(Forecast, ForeseesTheMemoryOfCombiningBlocks) {
  std::mt19937_64 random(21);
  Multigraph graph = Multigraph::bipartite(40, 40);
  for (std::int64_t cell = 0; cell < 200; ++cell)
    graph.add_edge(cell / 5, cell / 25 * 5 + cell % 5, uniform(random, 0, 10000));
  Options options;
  const auto needed = static_cast<double>(
      peak_heap_bytes([&] { EXPECT_GT(spectrum(graph, by(Method::algebraic)).weights.size(), 100000U); }));
  Forecast planned;
  EXPECT_LT(peak_heap_bytes([&] { planned = forecast_spectrum(graph); }), needed / 4);
  EXPECT_EQ(planned.plan.value().route, "sums");
  EXPECT_GT(planned.plan.value().bytes, needed / 1.5);
  EXPECT_LT(planned.plan.value().bytes, needed * 3);
  options.memory_limit = static_cast<std::uint64_t>(needed / 2);
  EXPECT_NE(forecast_spectrum(graph, options).reason.find("memory limit"), std::string::npos);
}

TEST(Forecast, SaysWhatIsSettledWhatDoesNotFitAndWhatItCannotForesee) {
  const Forecast settled = forecast(Covering({4, 4, 4}));
  EXPECT_TRUE(settled.fits && settled.seconds && !settled.plan);
  Options options;
  options.memory_limit = 1000;
  const Forecast declined = forecast(Covering({34, 42, 51, 60}, {11, 11, 12, 14}), options);
  EXPECT_TRUE(!declined.fits && !declined.seconds && contains(declined.reason, "memory limit"));
  Covering thrice({1, 3});
  thrice.set_visits(3);
  EXPECT_THROW(forecast(thrice), InvalidInput);
  EXPECT_THROW(forecast(Multigraph::general(2), Counts{{1, -1}}), InvalidInput);
}

}  // namespace
}  // namespace pinmatch::test
