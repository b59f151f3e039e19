#include "pinmatch/covering.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "problems/prefix_bound.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

TEST(Covering, GroupsAreTheDistinctFrequenciesInOrder) {
  std::mt19937_64 random = seeded(1);
  for (int round = 0; round < rounds(100); ++round) {
    Numbers frequencies;
    Tally expected;
    for (int i = 0; i <= round % 100; ++i)
      ++expected[frequencies.emplace_back(uniform(random, 1, 1 + round / 4))];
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

// The definition, over all pairs of slots.
bool is_dual_certificate(const Covering& covering, const Certificate& certificate) {
  const std::size_t n = certificate.first.size();
  std::int64_t slack = 0;
  for (std::size_t b = 0; b < n; ++b) slack += certificate.first[b] + certificate.second[b];
  for (std::size_t i = 0; i < covering.groups().size(); ++i) {
    const auto [frequency, count] = covering.groups()[i];
    slack -= count * certificate.frequency[i];
    for (std::size_t b = 0; b < n; ++b) {
      for (std::size_t c = std::max(n, b + static_cast<std::size_t>(frequency)); c < 2 * n; ++c) {
        if (certificate.first[b] + certificate.second[c - n] < certificate.frequency[i]) return false;
      }
    }
  }
  return slack < 0;
}

TEST(VerifyDual, AgreesWithTheDefinitionOnRandomPrices) {
  std::mt19937_64 random = seeded(3);
  const auto draw = [&](std::size_t size, std::int64_t least, std::int64_t most) {
    Numbers numbers(size);
    for (std::int64_t& number : numbers) number = uniform(random, least, most);
    return numbers;
  };
  int valid = 0;
  for (int round = 0; round < rounds(20'000); ++round) {
    const Numbers frequencies = draw(3, 1, 6);
    const Covering covering(frequencies);
    const Certificate certificate{Certificate::Kind::dual, 0, draw(covering.groups().size(), -2, 3),
                                  draw(3, -1, 2), draw(3, -1, 2)};
    const bool is_valid = static_cast<bool>(verify(covering, certificate));
    ASSERT_EQ(is_valid, is_dual_certificate(covering, certificate));
    EXPECT_FALSE(is_valid && has_schedule(frequencies));
    valid += is_valid ? 1 : 0;
  }
  EXPECT_GT(valid, 100);
}

TEST(VerifyDual, NamesEachKindOfFaultAndDoesNotOverflow) {
  constexpr std::int64_t huge = std::numeric_limits<std::int64_t>::max();
  const auto fault = [](const Numbers& frequency, const Numbers& first, const Numbers& second) {
    return verify(Covering({2, 2}), Certificate{Certificate::Kind::dual, 0, frequency, first, second}).fault;
  };
  EXPECT_PRED2(contains, fault({1}, {0, 0}, {0}), "1 second slots, but there are 1, 2 and 2");
  EXPECT_PRED2(contains, fault({1}, {1, 0}, {0, 0}), "slots 2 and 4 suit frequency 2");
  EXPECT_PRED2(contains, fault({1}, {1, 1}, {0, 0}), "proves nothing");
  EXPECT_PRED2(contains, fault({0}, {huge, huge}, {0, 0}), "proves nothing");
  EXPECT_PRED2(contains, fault({1}, {-huge, -huge}, {-huge, -huge}), "less than its price");
  EXPECT_PRED2(contains, fault({-huge}, {0, -1}, {0, 0}), "proves nothing");
}

TEST(PrefixBound, IsFoundWheneverACertificateExistsAndOnlyWithoutASchedule) {
  for_each_multiset(5, 10, [](const Numbers& frequencies) {
    const Covering covering(frequencies);
    bool has_certificate = false;
    for (std::int64_t j = -1; j <= 6; ++j) {
      has_certificate = has_certificate || verify(covering, Certificate{Certificate::Kind::prefix, j});
    }
    EXPECT_EQ(problems::find_prefix_violation(covering).has_value(), has_certificate);
    EXPECT_FALSE(has_certificate && has_schedule(frequencies));
  });
}

TEST(PrefixBound, HugeFrequenciesDoNotOverflow) {
  const Covering covering({std::numeric_limits<std::int64_t>::max(), 1}, {4, 4});
  const auto violation = problems::find_prefix_violation(covering);
  EXPECT_EQ(problems::to_text(violation.value().needed), "36893488147419103228");
  EXPECT_TRUE(verify(covering, Certificate{Certificate::Kind::prefix, 4}));
}

}  // namespace
}  // namespace pinmatch::test
