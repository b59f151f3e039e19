#include "reductions/covering_to_matching.hpp"

#include <gtest/gtest.h>

#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

using reductions::EdgeSet;

// The paper's theorem, with its integer weights.
TEST(CoveringToMatching, SchedulesAreTheMatchingsOfTheTargetWeight) {
  for_each_multiset(4, 8, [](const Numbers& frequencies) {
    const Covering covering(frequencies);
    for (const EdgeSet edges : {EdgeSet::all, EdgeSet::within_slack}) {
      const reductions::CoveringGraph image = reductions::covering_to_matching(covering, edges);
      EXPECT_EQ(reductions::count_edges(covering, edges), static_cast<double>(image.graph.edges().size()));
      bool found = false;
      for_each_perfect_matching(image.graph, [&](const Matching& matching) {
        NTL::ZZ weight;
        for (const std::size_t index : matching)
          weight += reductions::edge_weight(covering, image.graph.edges()[index].value);
        const bool hits = (weight == reductions::target_weight(covering)) != 0;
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
  EXPECT_EQ(reductions::target_weight(covering), NTL::conv<NTL::ZZ>(target.c_str()));
  EXPECT_EQ(reductions::edge_weight(covering, 98), NTL::conv<NTL::ZZ>(("1" + std::string(196, '0')).c_str()));
}

TEST(CoveringToMatching, AFrequencyPastTheLastSlotHasNoEdges) {
  const Covering covering({1, 9223372036854775807});
  EXPECT_EQ(reductions::covering_to_matching(covering, EdgeSet::all).graph.edges().size(), 4U);
  EXPECT_EQ(reductions::count_edges(covering, EdgeSet::all), 4);
  EXPECT_EQ(reductions::count_edges(covering, EdgeSet::within_slack), 0);
}

}  // namespace
}  // namespace pinmatch::test
