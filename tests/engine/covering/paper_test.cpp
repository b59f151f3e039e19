// The paper's claims, through the public interface.
#include <gtest/gtest.h>

#include "pinmatch/pinmatch.hpp"
#include "support/coverings.hpp"
#include "support/effort.hpp"
#include "support/state_oracles.hpp"

namespace pinmatch::test {
namespace {

TEST(Paper, FigureTwoHasASolutionThroughItsImage) {
  const Rn3dm numbers({5, 6, 7, 11, 11});
  const Schedule schedule = solve(rn3dm_to_covering(numbers)).schedule;
  ASSERT_EQ(schedule.size(), 16U);
  EXPECT_EQ(Schedule(schedule.begin(), schedule.begin() + 3), (Schedule{8, 7, 6}));
  EXPECT_EQ(Schedule(schedule.end() - 3, schedule.end()), (Schedule{6, 7, 8}));
  for (const auto [a, b, c] : rn3dm_from_covering(numbers, schedule)) EXPECT_EQ(a + b + c, 14);
}

TEST(Paper, Rn3dmIsSolvedThroughTheReductionWhateverIsAddedToItsNumbers) {
  std::mt19937_64 random = seeded(1);
  int solvable = 0;
  for (int round = 0; round < rounds(600); ++round) {
    const std::int64_t n = uniform(random, 1, 7);
    Numbers numbers = random_numbers(random, n, 1, 2 * n - 1);
    if (round % 8 != 0)
      numbers[0] += (n - std::accumulate(numbers.begin(), numbers.end(), std::int64_t{0}) % n) % n;
    const bool expected = has_triples(numbers);
    for (std::int64_t& number : numbers) number += std::int64_t{round % 3} << 61;
    const Rn3dm rn3dm(numbers);
    const Rn3dmResult result = solve(rn3dm);
    ASSERT_EQ(result.answer, expected ? Answer::yes : Answer::no);
    EXPECT_TRUE(expected ? verify(rn3dm, result.triples) : verify(rn3dm, result.certificate.value()));
    EXPECT_FALSE(expected && verify(rn3dm, Certificate{Certificate::Kind::prefix, 1}));
    solvable += expected ? 1 : 0;
  }
  EXPECT_GT(solvable, 100);
}

TEST(Paper, OneVisitIsAlwaysSchedulable) {
  const Covering covering = with_visits(Covering({Covering::forever, 7, 1000}), 1);
  expect_answer(covering, solve(covering), true);
}

TEST(Paper, TheOddNumbersAreSchedulableUntilAnyOfThemRises) {
  for (Numbers odd{1}; odd.size() <= 40; odd.push_back(odd.back() + 2)) {
    expect_answer(Covering(odd), solve(Covering(odd)), true);
    for (std::int64_t& frequency : odd) {
      ++frequency;
      expect_answer(Covering(odd), solve(Covering(odd)), false);
      EXPECT_FALSE(odd.size() <= 6 && has_schedule(odd));
      --frequency;
    }
  }
}

TEST(Paper, DensityBelowOneIsNeverSchedulable) {
  int sparse = 0;
  for (const std::size_t n : {1U, 2U, 3U, 4U}) {
    for_each_multiset(n, 9, [&](const Numbers& frequencies) {
      if (bounds(Covering(frequencies)).meets_lower_threshold.value()) return;
      ++sparse;
      for (const std::int64_t visits :
           {std::int64_t{2}, std::int64_t{3}, std::int64_t{4}, Covering::forever}) {
        EXPECT_FALSE(visits == Covering::forever ? has_endless_schedule(frequencies)
                                                 : has_schedule(frequencies, visits));
        const Covering covering = with_visits(Covering(frequencies), visits);
        EXPECT_TRUE(verify(covering, solve(covering).certificate.value()));
      }
    });
  }
  EXPECT_GT(sparse, 300);
}

TEST(Paper, DensityOneIsEnoughForSixAgentsOfFrequencySix) {
  for (const std::int64_t visits : {std::int64_t{2}, std::int64_t{3}, std::int64_t{50}, Covering::forever}) {
    const Covering covering = with_visits(Covering(Numbers(6, 6)), visits);
    expect_answer(covering, solve(covering), true);
  }
}

TEST(Paper, NoDensityEnsuresAScheduleWithFinitelyManyVisits) {
  for (const std::int64_t n : {1, 2, 3, 10, 1'000'000}) {
    for (const std::int64_t visits : {2, 3, 4, 100}) {
      const Covering covering = with_visits({{1, n * visits}, {n - 1, 1}}, visits);
      expect_answer(covering, solve(covering), false);
    }
  }
}

TEST(Paper, TheUpperThresholdForEndlessSchedulesIsTight) {
  for (int last = 0; last <= 6; ++last) {
    Numbers frequencies = powers_plus_one(last);
    const Covering below = with_visits(Covering(frequencies), Covering::forever);
    expect_answer(below, solve(below), false);
    EXPECT_FALSE(last <= 4 && has_endless_schedule(frequencies));
    frequencies.push_back(frequencies.back() - 1);
    const Covering above = with_visits(Covering(frequencies), Covering::forever);
    EXPECT_EQ(bounds(above).meets_upper_threshold, true);
    expect_answer(above, solve(above), true);
  }
}

}  // namespace
}  // namespace pinmatch::test
