#include <gtest/gtest.h>

#include <limits>

#include "support/coverings.hpp"
#include "support/effort.hpp"

namespace pinmatch::test {
namespace {

Numbers shifted_by(std::int64_t shift, Numbers frequencies) {
  for (std::int64_t& frequency : frequencies) frequency = std::max<std::int64_t>(1, frequency + shift);
  return frequencies;
}

// Unit jobs pass two machines, with a delay between. For each order on the first, the second takes jobs as
// they arrive.
std::int64_t least_makespan(Numbers delays) {
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::sort(delays.begin(), delays.end());
  do {
    Numbers arrivals;
    for (const std::int64_t delay : delays) arrivals.push_back(std::ssize(arrivals) + 1 + delay);
    std::sort(arrivals.begin(), arrivals.end());
    std::int64_t time = 0;
    for (const std::int64_t arrival : arrivals) time = std::max(time, arrival) + 1;
    least = std::min(least, time);
  } while (std::next_permutation(delays.begin(), delays.end()));
  return least;
}

TEST(Margin, IsTheLargestShiftThatHasASchedule) {
  for (std::size_t n = 1; n <= 4; ++n) {
    for_each_multiset(n, 11, [](const Numbers& frequencies) {
      const MarginResult result = margin(Covering(frequencies));
      ASSERT_EQ(result.answer, Answer::yes);
      EXPECT_EQ(result.error_bound, 0);
      EXPECT_TRUE(has_schedule(shifted_by(result.margin, frequencies)));
      EXPECT_FALSE(has_schedule(shifted_by(result.margin + 1, frequencies)));
    });
  }
}

TEST(Margin, GivesTheLeastMakespanOfAFlowShop) {
  std::mt19937_64 random = seeded(41);
  for (int round = 0; round < rounds(500); ++round) {
    Numbers delays(static_cast<std::size_t>(uniform(random, 1, 7)));
    const std::int64_t longest = uniform(random, 0, 20);
    for (std::int64_t& delay : delays) delay = uniform(random, 0, longest);
    EXPECT_EQ(2 * std::ssize(delays) - margin(Covering(shifted_by(1, delays))).margin, least_makespan(delays))
        << testing::PrintToString(delays);
  }
}

TEST(Margin, GoesBelowThePrefixBoundByEachMethod) {
  for (const Method method : {Method::automatic, Method::search, Method::algebraic}) {
    Options options;
    options.method = method;
    const MarginResult result = margin(gap_instance(), options);
    EXPECT_EQ(result.margin, -1);
    EXPECT_EQ(result.error_bound > 0, method == Method::algebraic);
    EXPECT_LE(result.error_bound, options.error);
  }
}

// The probe at -1 says yes by determinants, and might have said no.
TEST(Margin, ItsErrorBoundCoversTheProbesThatSaidYes) {
  Options options;
  options.method = Method::algebraic;
  const double of_a_probe = options.error / 256;
  EXPECT_GE(margin(gap_instance(), options).error_bound, 2 * of_a_probe);
  const CoveringWithMargin both = solve_with_margin(gap_instance(), options);
  EXPECT_GT(both.error_bound, solve(gap_instance(), options).error_bound);
  EXPECT_LE(both.error_bound, options.error);
}

TEST(Margin, HugeFrequenciesDoNotOverflow) {
  constexpr std::int64_t huge = std::numeric_limits<std::int64_t>::max();
  EXPECT_EQ(margin(Covering({1, huge})).margin, 3 - huge);
}

TEST(Margin, ALimitGivesUnknownWithTheRange) {
  Options options;
  options.memory_limit = 900;
  const MarginResult result = margin(gap_instance(), options);
  EXPECT_EQ(result.answer, Answer::unknown);
  EXPECT_PRED2(contains, result.reason, "The margin is from -31 to 0.");
}

TEST(Margin, ComesBesideTheAnswerOrSaysWhyNot) {
  const CoveringWithMargin roomy = solve_with_margin(Covering({1, 1, 1}));
  EXPECT_EQ(roomy.schedule, solve(Covering({1, 1, 1})).schedule);
  EXPECT_EQ(roomy.margin, 2);
  EXPECT_EQ(roomy.margin_reason, "");
  Options options;
  options.memory_limit = 1000;
  const CoveringWithMargin limited = solve_with_margin(Covering({156, 160, 175}, {19, 23, 22}), options);
  EXPECT_EQ(limited.answer, Answer::no);
  EXPECT_FALSE(limited.margin);
  EXPECT_PRED2(contains, limited.margin_reason, "memory limit");
}

}  // namespace
}  // namespace pinmatch::test
