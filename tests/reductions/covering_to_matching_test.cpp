#include "reductions/covering_to_matching.hpp"

#include <gtest/gtest.h>

#include "pinmatch/reductions.hpp"
#include "support/state_oracles.hpp"

namespace pinmatch::test {
namespace {

using reductions::EdgeSet;

// The paper's theorem, with its integer weights.
TEST(CoveringToMatching, SchedulesAreTheMatchingsOfTheTargetWeight) {
  for_each_multiset(4, 8, [](const Numbers& frequencies) {
    const Covering covering(frequencies);
    const LongEwpmInstance written = covering_to_ewpm(covering);
    for (const EdgeSet edges : {EdgeSet::all, EdgeSet::within_slack}) {
      const reductions::CoveringGraph image = reductions::covering_to_matching(covering, edges);
      EXPECT_EQ(reductions::count_edges(covering, edges), static_cast<double>(image.graph.edges().size()));
      bool found = false;
      for_each_perfect_matching(image.graph, [&](const Matching& matching) {
        std::int64_t weight = 0;
        for (const std::size_t index : matching)
          weight +=
              std::stoll(written.weights.at(static_cast<std::size_t>(image.graph.edges()[index].value)));
        const bool hits = weight == std::stoll(written.target);
        EXPECT_EQ(hits, static_cast<bool>(verify(image.graph, matching, image.digits)));
        EXPECT_TRUE(!hits ||
                    verify(covering, reductions::matching_to_schedule(covering, image.graph, matching)));
        found = found || hits;
      });
      EXPECT_EQ(found, has_schedule(frequencies)) << testing::PrintToString(frequencies);
    }
  });
}

TEST(CoveringToMatching, WeightsAreExactForAnyNumberOfFrequencies) {
  Numbers odd;
  while (odd.size() < 99) odd.push_back(2 * std::ssize(odd) + 1);
  const Covering covering(odd);
  std::string target = "1";
  for (int digit = 1; digit < 99; ++digit) target += "01";
  const LongEwpmInstance image = covering_to_ewpm(covering);
  EXPECT_EQ(image.target, target);
  EXPECT_EQ(image.weights.at(98), "1" + std::string(196, '0'));
}

TEST(CoveringToMatching, OnlyMatchingsThatMeetTheTargetMapBack) {
  const Covering covering({4, 2, 3});
  const LongEwpmInstance image = covering_to_ewpm(covering);
  int schedules = 0;
  for_each_perfect_matching(image.graph, [&](const Matching& matching) {
    if (verify(image.graph, matching, image.digits)) {
      schedules += verify(covering, covering_from_ewpm(covering, matching)) ? 1 : -100;
    } else {
      EXPECT_THROW(covering_from_ewpm(covering, matching), InvalidInput);
    }
  });
  EXPECT_EQ(schedules, 2);
  EXPECT_THROW(covering_to_ewpm(with_visits(covering, 3)), InvalidInput);
  EXPECT_THROW(covering_to_ewpm(Covering({1}, {20'000})), InvalidInput);
}

TEST(CoveringToMatching, AFrequencyPastTheLastSlotHasNoEdges) {
  const Covering covering({1, 9223372036854775807});
  EXPECT_EQ(reductions::covering_to_matching(covering, EdgeSet::all).graph.edges().size(), 4U);
  EXPECT_EQ(reductions::count_edges(covering, EdgeSet::all), 4);
  EXPECT_EQ(reductions::count_edges(covering, EdgeSet::within_slack), 0);
}

}  // namespace
}  // namespace pinmatch::test
