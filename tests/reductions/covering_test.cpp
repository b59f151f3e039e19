#include "pinmatch/covering.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "reductions/prefix_bound.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

TEST(Covering, GroupsAreTheDistinctFrequenciesInOrder) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 100; ++round) {
    Numbers frequencies;
    Tally expected;
    for (int i = 0; i <= round; ++i) ++expected[frequencies.emplace_back(uniform(random, 1, 1 + round / 4))];
    std::vector<std::pair<const std::int64_t, std::int64_t>> groups;
    const Covering covering(frequencies);
    for (const Covering::Group& group : covering.groups()) groups.emplace_back(group.frequency, group.count);
    EXPECT_EQ(groups, std::vector(expected.begin(), expected.end()));
  }
}

TEST(Covering, BracesListFrequencies) {
  EXPECT_EQ(Covering({7}).agents(), 1);
  EXPECT_EQ(Covering({3, 4}).agents(), 2);
  EXPECT_EQ(Covering({3, 4}, {5, 0}).agents(), 5);
}

TEST(Covering, SenselessInstancesAreRefused) {
  EXPECT_THROW(Covering(Numbers{}), InvalidInput);
  EXPECT_THROW(Covering({1, 0}), InvalidInput);
  EXPECT_THROW(Covering({1, 2}, {1, -1}), InvalidInput);
  EXPECT_THROW(Covering({1, 2}, Numbers{1}), InvalidInput);
  EXPECT_THROW(Covering({1, 2}, {0, 0}), InvalidInput);
  EXPECT_THROW(Covering({1, 2}, {1, std::numeric_limits<std::int64_t>::max()}), InvalidInput);
  EXPECT_THROW(Covering({1, 2}, {1, Covering::max_agents}), InvalidInput);
}

TEST(VerifySchedule, NamesEachKindOfFault) {
  const Covering agents({1, 3, 5});
  EXPECT_TRUE(verify(agents, Schedule{3, 2, 1, 1, 2, 3}));
  EXPECT_PRED2(contains, verify(agents, Schedule{3, 2, 1, 1, 2}).fault, "length 5");
  EXPECT_PRED2(contains, verify(agents, Schedule{4, 2, 1, 1, 2, 4}).fault, "holds agent 4");
  EXPECT_PRED2(contains, verify(agents, Schedule{3, 2, 0, 0, 2, 3}).fault, "holds agent 0");
  EXPECT_PRED2(contains, verify(agents, Schedule{3, 1, 1, 1, 2, 3}).fault, "third visit");
  EXPECT_PRED2(contains, verify(agents, Schedule{3, 1, 2, 1, 2, 3}).fault, "agent 2 has slots 3 and 5");
}

TEST(VerifySchedule, AcceptsSomeOrderExactlyIfThereIsASchedule) {
  for_each_multiset(3, 6, [](const Numbers& frequencies) {
    Schedule schedule{1, 1, 2, 2, 3, 3};
    bool accepted = false;
    do {
      accepted = accepted || verify(Covering(frequencies), schedule);
    } while (std::next_permutation(schedule.begin(), schedule.end()));
    EXPECT_EQ(accepted, has_schedule(frequencies)) << testing::PrintToString(frequencies);
  });
}

TEST(PrefixBound, IsFoundWheneverACertificateExistsAndOnlyWithoutASchedule) {
  for_each_multiset(5, 10, [](const Numbers& frequencies) {
    const Covering covering(frequencies);
    bool has_certificate = false;
    for (std::int64_t j = -1; j <= 6; ++j) {
      has_certificate = has_certificate || verify(covering, Certificate{Certificate::Kind::prefix, j});
    }
    EXPECT_EQ(reductions::find_prefix_violation(covering).has_value(), has_certificate);
    EXPECT_FALSE(has_certificate && has_schedule(frequencies));
  });
}

TEST(PrefixBound, HugeFrequenciesDoNotOverflow) {
  const Covering covering({std::numeric_limits<std::int64_t>::max(), 1}, {4, 4});
  const auto violation = reductions::find_prefix_violation(covering);
  EXPECT_EQ(reductions::to_text(violation.value().needed), "36893488147419103228");
  EXPECT_TRUE(verify(covering, Certificate{Certificate::Kind::prefix, 4}));
}

}  // namespace
}  // namespace pinmatch::test
