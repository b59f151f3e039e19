// The density, the prefix bound for any number of visits, and the verifiers that go with them.
#include <gtest/gtest.h>

#include <limits>
#include <numeric>

#include "pinmatch/covering.hpp"
#include "support/effort.hpp"
#include "support/state_oracles.hpp"

namespace pinmatch::test {
namespace {

Bounds endless_bounds(const Numbers& frequencies) {
  return bounds(with_visits(Covering(frequencies), Covering::forever));
}

TEST(Density, IsTheFractionInLowestTerms) {
  std::mt19937_64 random = seeded(1);
  constexpr std::int64_t common = 232'792'560;  // of 1 to 20
  for (int round = 0; round < rounds(500); ++round) {
    const Numbers frequencies = random_numbers(random, uniform(random, 1, 12), 1 + round % 3, 20);
    std::int64_t sum = 0;
    for (const std::int64_t frequency : frequencies) sum += common / frequency;
    const std::int64_t divisor = std::gcd(sum, common);
    const Bounds known = endless_bounds(frequencies);
    EXPECT_EQ(known.density, std::to_string(sum / divisor) +
                                 (divisor == common ? "" : "/" + std::to_string(common / divisor)));
    EXPECT_EQ(known.meets_lower_threshold, sum >= common);
    EXPECT_EQ(known.meets_upper_threshold, static_cast<double>(sum) >= 1.26449978034844 * common);
    EXPECT_NEAR(known.rounded_density, static_cast<double>(sum) / common, 1e-14);
  }
}

// Sylvester's sequence: its reciprocals fall short of 1 by that of the next term minus one.
TEST(Density, IsComparedWithOneExactly) {
  EXPECT_EQ(endless_bounds(Numbers(6, 6)).density, "1");
  EXPECT_EQ(endless_bounds(Numbers(6, 6)).meets_lower_threshold, true);
  EXPECT_EQ(endless_bounds({2, 3, 7, 43, 1807, 3263443, 10650056950806}).meets_lower_threshold, true);
  EXPECT_EQ(endless_bounds({2, 3, 7, 43, 1807, 3263443, 10650056950807}).meets_lower_threshold, false);
  // Within 2^-120 of 1.
  Numbers halves;
  for (int i = 1; i <= 61; ++i) halves.push_back(std::int64_t{1} << i);
  for (const std::int64_t change : {-1, 0, 1}) {
    Numbers frequencies = halves;
    frequencies.push_back(halves.back() + change);
    EXPECT_EQ(endless_bounds(frequencies).meets_lower_threshold, change <= 0);
  }
}

// The terms after 1/(2^61 + 1) sum to 2^-61 - 2^-122 / 3, but for less than 2^-183.
TEST(Density, IsComparedWithTheUpperThresholdExactly) {
  for (const std::int64_t change : {0, 1}) {
    Numbers frequencies = powers_plus_one(61);
    EXPECT_EQ(endless_bounds(frequencies).meets_upper_threshold, false);
    frequencies.push_back((std::int64_t{1} << 61) + change);
    EXPECT_EQ(endless_bounds(frequencies).meets_upper_threshold, change == 0);
  }
}

TEST(Density, AVastFractionIsLeftOutButStillCompared) {
  Numbers frequencies(6000);
  std::iota(frequencies.begin(), frequencies.end(), std::int64_t{1} << 62);
  const Bounds known = endless_bounds(frequencies);
  EXPECT_EQ(known.density, "");
  EXPECT_EQ(known.meets_lower_threshold, false);
}

TEST(Bounds, OnlyThoseThatApplyAreGiven) {
  const Covering covering({1, 1, 9});
  const Bounds once = bounds(with_visits(covering, 1));
  EXPECT_FALSE(once.meets_lower_threshold || once.meets_upper_threshold || once.meets_prefix_bound);
  const Bounds thrice = bounds(with_visits(covering, 3));
  EXPECT_EQ(thrice.meets_lower_threshold, true);
  EXPECT_FALSE(thrice.meets_upper_threshold);
  EXPECT_EQ(thrice.prefix_room, "-10");
  const Bounds varying = bounds(with_switch({9, 9}, {1, 2}, 2));
  EXPECT_EQ(varying.density, "3/2");
  EXPECT_FALSE(varying.meets_upper_threshold);
  const Covering vast({std::numeric_limits<std::int64_t>::max()}, {Covering::max_agents});
  EXPECT_EQ(bounds(with_visits(vast, Covering::max_visits)).prefix_agents, Covering::max_agents);
}

TEST(Bounds, ThePrefixIsTheTightestAndItsCertificateHoldsOnlyWithoutASchedule) {
  for (const std::int64_t visits : {2, 3, 4}) {
    for_each_multiset(4, 7, [&](const Numbers& frequencies) {
      const Covering covering = with_visits(Covering(frequencies), visits);
      std::int64_t least = std::numeric_limits<std::int64_t>::max();
      for (std::int64_t j = 1; j <= 4; ++j) {
        const std::int64_t room =
            j * (4 * visits - j) -
            (visits - 1) * std::accumulate(frequencies.end() - j, frequencies.end(), std::int64_t{0});
        EXPECT_EQ(static_cast<bool>(verify(covering, Certificate{Certificate::Kind::prefix, j})), room < 0);
        least = std::min(least, room);
      }
      EXPECT_EQ(bounds(covering).prefix_room, std::to_string(least));
      EXPECT_EQ(bounds(covering).meets_prefix_bound, least >= 0);
      EXPECT_FALSE(least < 0 && has_schedule(frequencies, visits));
    });
  }
}

TEST(VerifyCertificate, EachKindHoldsOnlyForItsProblems) {
  const Certificate density{Certificate::Kind::density};
  EXPECT_TRUE(verify(with_visits(Covering({2, 3, 7}), Covering::forever), density));
  EXPECT_FALSE(verify(with_visits(Covering({2, 3, 6}), Covering::forever), density));
  EXPECT_FALSE(verify(with_visits(Covering({2, 3, 7}), 1), density));
  EXPECT_TRUE(verify(with_switch({1, 1}, {2, 3}, 5), density));
  EXPECT_FALSE(verify(with_switch({2, 3}, {1, 1}, 5), density));
  const Certificate prefix{Certificate::Kind::prefix, 1};
  EXPECT_FALSE(verify(with_visits(Covering({1, 99}), Covering::forever), prefix));
  EXPECT_FALSE(verify(with_visits(Covering({1, 99}), 1), prefix));
  const Certificate dual{Certificate::Kind::dual, 0, {1}, {0}, {0}};
  EXPECT_TRUE(verify(Covering({2}), dual));
  EXPECT_FALSE(verify(with_visits(Covering({2}), 1), dual));
}

TEST(VerifySchedule, AnEndlessOneAgreesWithItsUnrolling) {
  std::mt19937_64 random = seeded(1);
  const auto slots = [&](std::int64_t least, std::int64_t most) {
    const Numbers numbers = random_numbers(random, uniform(random, least, most), 1, 3);
    return Schedule(numbers.begin(), numbers.end());
  };
  int valid = 0;
  for (int round = 0; round < rounds(20'000); ++round) {
    const Numbers early = random_numbers(random, 3, 1, 3);
    const Numbers later = random_numbers(random, 3, 1, 3);
    const std::int64_t after = uniform(random, 1, 6);
    const Schedule prefix = slots(0, 4);
    const Schedule cycle = slots(1, 4);
    const bool expected = keeps_gaps(unrolled(prefix, cycle, 9), early, later, after);
    ASSERT_EQ(static_cast<bool>(verify(with_switch(early, later, after), prefix, cycle)), expected) << round;
    ASSERT_EQ(static_cast<bool>(verify(with_visits(Covering(early), Covering::forever), prefix, cycle)),
              keeps_gaps(unrolled(prefix, cycle, 3), early, early, 1));
    valid += expected ? 1 : 0;
  }
  EXPECT_GT(valid, 1000);
}

TEST(VerifySchedule, NamesTheFaultsOfOtherVisits) {
  const Covering thrice = with_visits(Covering({1, 2}), 3);
  EXPECT_TRUE(verify(thrice, Schedule{2, 1, 1, 2, 1, 2}));
  EXPECT_PRED2(contains, verify(thrice, Schedule{2, 1, 2, 1}).fault, "make 6");
  EXPECT_PRED2(contains, verify(thrice, Schedule{2, 1, 1, 1, 1, 2}).fault, "one too many");
  EXPECT_PRED2(contains, verify(thrice, Schedule{2, 1, 1, 1, 2, 2}).fault, "slots 5 and 6");
  EXPECT_PRED2(contains, verify(thrice, Schedule{2, 1, 1, 2, 1, 3}).fault, "holds agent 3");
  EXPECT_PRED2(contains, verify(thrice, {2}, {1, 1, 2, 1, 2}).fault, "prefix");
  const Covering endless = with_visits(Covering({2, 2}), Covering::forever);
  EXPECT_PRED2(contains, verify(endless, Schedule{}).fault, "empty");
  EXPECT_PRED2(contains, verify(endless, Schedule{1, 2, 1}).fault, "slots 3 and 4");
  EXPECT_PRED2(contains, verify(endless, Schedule{1, -2}).fault, "holds agent -2");
  EXPECT_PRED2(contains, verify(with_switch({1}, {2}, Covering::forever), Schedule{1}).fault,
               "later frequency");
}

TEST(Covering, SenselessVisitsAreRefused) {
  Covering covering({1, 2});
  EXPECT_THROW(covering.set_visits(0), InvalidInput);
  EXPECT_THROW(covering.set_visits(Covering::max_visits + 1), InvalidInput);
  EXPECT_THROW(covering.set_switch(0, covering), InvalidInput);
  EXPECT_THROW(covering.set_switch(2, Covering({1})), InvalidInput);
  EXPECT_EQ(covering.visits(), 2);
  covering.set_switch(2, covering);
  EXPECT_THROW(covering.set_visits(2), InvalidInput);
}

}  // namespace
}  // namespace pinmatch::test
