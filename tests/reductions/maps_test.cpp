// Each reduction keeps the answer, by enumeration on both sides, and each way back gives a solution.
#include <gtest/gtest.h>

#include <limits>
#include <numeric>

#include "pinmatch/reductions.hpp"
#include "reductions/covering_to_variable.hpp"
#include "support/effort.hpp"
#include "support/state_oracles.hpp"

namespace pinmatch::test {
namespace {

Numbers frequencies_of(const std::vector<Covering::Group>& runs) {
  Numbers frequencies;
  for (const auto [frequency, count] : runs)
    frequencies.insert(frequencies.end(), static_cast<std::size_t>(count), frequency);
  return frequencies;
}

void for_each_schedule(const Covering& covering, const std::function<void(const Schedule&)>& visit) {
  Schedule order;
  for (std::int32_t agent = 1; agent <= covering.agents(); ++agent) order.insert(order.end(), 2, agent);
  do {
    if (verify(covering, order)) visit(order);
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST(Rn3dmToCovering, GivesFigureTwo) {
  const Rn3dm numbers({5, 6, 7, 11, 11});
  EXPECT_EQ(frequencies_of(rn3dm_to_covering(numbers).runs()), (Numbers{2, 3, 4, 8, 8, 11, 13, 15}));
  EXPECT_EQ(rn3dm_from_covering(numbers, {8, 7, 6, 5, 4, 2, 3, 1, 2, 1, 3, 5, 4, 6, 7, 8}),
            (Triples{{5, 5, 4}, {6, 3, 5}, {7, 4, 3}, {11, 2, 1}, {11, 1, 2}}));
  EXPECT_THROW(rn3dm_from_covering(numbers, {1, 2}), InvalidInput);
}

TEST(Rn3dmToCovering, KeepsTheAnswer) {
  for (const std::size_t n : {1U, 2U, 3U, 4U}) {
    for_each_multiset(n, 7, [](const Numbers& numbers) {
      const Rn3dm rn3dm(numbers);
      const Covering image = rn3dm_to_covering(rn3dm);
      EXPECT_EQ(has_schedule(frequencies_of(image.runs())), has_triples(numbers))
          << testing::PrintToString(numbers);
      if (image.agents() > 4) return;
      for_each_schedule(image, [&](const Schedule& schedule) {
        EXPECT_TRUE(verify(rn3dm, rn3dm_from_covering(rn3dm, schedule)));
      });
    });
  }
}

TEST(Rn3dmToCovering, NormalizesSmallVastAndTrivialInstances) {
  const auto image_of = [](const Numbers& numbers) {
    return frequencies_of(rn3dm_to_covering(Rn3dm(numbers)).runs());
  };
  constexpr std::int64_t top = std::numeric_limits<std::int64_t>::max();
  EXPECT_EQ(image_of({1, 1, 1}), (Numbers{3, 3, 3, 7}));
  EXPECT_EQ(image_of({top, top - 2}), (Numbers{3, 1}));
  EXPECT_EQ(image_of({1, 2}), Numbers{2});
  EXPECT_EQ(image_of({1, top}), Numbers{2});
  EXPECT_THROW(Rn3dm({}), InvalidInput);
  EXPECT_THROW(Rn3dm({2, 0}), InvalidInput);
}

TEST(VerifyTriples, NamesEachKindOfFault) {
  const Rn3dm numbers({1, 3});
  const auto fault = [&](const Triples& triples) { return verify(numbers, triples).fault; };
  EXPECT_EQ(fault({{3, 1, 1}, {1, 2, 2}}), "");
  EXPECT_PRED2(contains, fault({{1, 2, 2}}), "1 triples for 2");
  EXPECT_PRED2(contains, fault({{1, 3, 1}, {3, 1, 1}}), "not from 1 to 2");
  EXPECT_PRED2(contains, fault({{1, 2, 2}, {3, 1, 2}}), "as an earlier one");
  EXPECT_PRED2(contains, fault({{1, 1, 1}, {3, 2, 2}}), "sums to 7");
  EXPECT_PRED2(contains, fault({{2, 1, 2}, {2, 2, 1}}), "the given numbers");
}

TEST(NormalForm, PutsFirstVisitsFirstAndShortensNoGap) {
  const Covering covering({1, 1, 1, 1});
  const auto gap_of = [](const Schedule& schedule, std::int32_t agent) {
    const auto first = std::find(schedule.begin(), schedule.end(), agent);
    return std::find(first + 1, schedule.end(), agent) - first;
  };
  for_each_schedule(covering, [&](const Schedule& schedule) {
    const Schedule normal = normal_form(covering, schedule);
    ASSERT_TRUE(verify(covering, normal));
    EXPECT_EQ(std::set(normal.begin(), normal.begin() + 4).size(), 4U);
    for (const std::int32_t agent : {1, 2, 3, 4}) EXPECT_GE(gap_of(normal, agent), gap_of(schedule, agent));
    EXPECT_EQ(normal_form(covering, normal), normal);
  });
  EXPECT_THROW(normal_form(Covering({2, 2}), {1, 1, 2, 2}), InvalidInput);
  EXPECT_THROW(normal_form(with_visits(Covering({1}), 3), {1, 1, 1}), InvalidInput);
}

TEST(CoveringToVariable, KeepsTheAnswerAndIsRecognized) {
  for (const std::size_t n : {1U, 2U, 3U}) {
    for_each_multiset(n, 8, [](const Numbers& frequencies) {
      const Covering covering(frequencies);
      const Covering image = covering_to_variable(covering);
      EXPECT_EQ(has_endless_schedule(frequencies_of(image.runs()), frequencies_of(image.later_runs()),
                                     image.switch_after()),
                has_schedule(frequencies));
      EXPECT_EQ(frequencies_of(reductions::find_two_visit_source(image).value().runs()), frequencies);
      const auto last = static_cast<std::int32_t>(image.agents());
      for_each_schedule(covering, [&](const Schedule& schedule) {
        EXPECT_EQ(covering_from_variable(covering, unrolled({last}, schedule, 1), {last}), schedule);
      });
      EXPECT_THROW(covering_from_variable(covering, {}, {last}), InvalidInput);
    });
  }
  EXPECT_FALSE(reductions::find_two_visit_source(with_switch({1, 3, 5}, {6, 6, 1}, 3)));
  EXPECT_FALSE(reductions::find_two_visit_source(with_switch({1, 3, 4}, {6, 6, 1}, 2)));
  EXPECT_FALSE(reductions::find_two_visit_source(with_switch({1, 3, 5}, {6, 1, 1}, 2)));
}

template <class Reduce, class MapBack>
void expect_same_answers(Reduce reduce, MapBack map_back,
                         const std::function<void(const Multigraph&)>& expect_form) {
  std::mt19937_64 random = seeded(1);
  int solutions = 0;
  for (int round = 0; round < rounds(300); ++round) {
    const Multigraph graph = random_multigraph(random, 2, {-1, 0, 1, 2});
    const Numbers weights = all_weights(graph);
    for (std::int64_t target = -3; target <= 5; ++target) {
      const EwpmInstance image = reduce(graph, Weight(target));
      ASSERT_EQ(image.graph.is_bipartite(), graph.is_bipartite());
      expect_form(image.graph);
      bool found = false;
      for_each_perfect_matching(image.graph, [&](const Matching& matching) {
        if (weight_of(image.graph, matching) != image.target.value) return;
        EXPECT_TRUE(verify(graph, map_back(graph, Weight(target), matching), Weight(target)));
        found = true;
        ++solutions;
      });
      EXPECT_EQ(found, std::binary_search(weights.begin(), weights.end(), target)) << round;
    }
  }
  EXPECT_GT(solutions, 300);
}

TEST(EwpmToSimple, KeepsTheAnswerWithoutParallelEdges) {
  expect_same_answers(ewpm_to_simple, ewpm_from_simple, [](const Multigraph& graph) {
    std::set<std::set<std::int64_t>> ends;
    for (const auto [u, v, weight] : graph.edges()) {
      const std::set<std::int64_t> own{u, graph.left_vertices() + v};
      EXPECT_TRUE(own.size() == 2 && ends.insert(own).second);
    }
  });
}

TEST(EwpmToEm, KeepsTheAnswerWithWeightsZeroAndOne) {
  expect_same_answers(ewpm_to_em, ewpm_from_em, [](const Multigraph& graph) {
    for (const auto [u, v, weight] : graph.edges()) EXPECT_TRUE(weight == 0 || weight == 1);
  });
}

TEST(EwpmToEm, ExtremeWeightsAreShiftedOrRefused) {
  using Limits = std::numeric_limits<std::int64_t>;
  Multigraph graph = Multigraph::bipartite(1, 1);
  graph.add_edge(0, 0, Limits::max());
  graph.add_edge(0, 0, Limits::max() - 2);
  EXPECT_EQ(ewpm_to_em(graph, Weight(Limits::max())).target.value, 2);
  EXPECT_LT(ewpm_to_em(graph, Weight(Limits::min())).target.value, 0);
  EXPECT_THROW(ewpm_from_em(graph, Weight(Limits::max()), {3}), InvalidInput);
  graph.add_edge(0, 0, Limits::min());
  EXPECT_THROW(ewpm_to_em(graph, Weight(0)), InvalidInput);
}

}  // namespace
}  // namespace pinmatch::test
