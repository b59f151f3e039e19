#include <gtest/gtest.h>

#include "engine/covering/two_visits/methods.hpp"
#include "pinmatch/solve.hpp"
#include "support/coverings.hpp"
#include "support/effort.hpp"

namespace pinmatch::test {
namespace {

// A frequency of 2n or more has no schedule whatever its value, so these are all the cases that differ.
TEST(CoveringMethods, AllAgreeWithTheDefinitionOnEveryMultisetUpToSixAgents) {
  const Numbers schedulable{1, 4, 20, 111, 645, 3856};
  for (std::size_t n = 1; n <= 6; ++n) {
    std::int64_t count = 0;
    for_each_multiset(n, 2 * static_cast<std::int64_t>(n), [&](const Numbers& frequencies) {
      SCOPED_TRACE(testing::PrintToString(frequencies));
      const Covering covering(frequencies);
      const bool expected = has_schedule(frequencies);
      count += expected ? 1 : 0;
      for (const Method method :
           {Method::automatic, Method::algebraic, Method::brute_force, Method::greedy, Method::search}) {
        if (method == Method::greedy && covering.groups().size() > 2) continue;
        expect_answer(covering, solve_by(method, covering), expected);
        EXPECT_EQ(solve_by(method, covering, false).answer, expected ? Answer::yes : Answer::no);
      }
      // The determinants alone, with no prefix bound before it and no shortcut within.
      const Options options;
      engine::Run run(options, {.shortcuts = false});
      EXPECT_EQ(engine::solve_algebraically(covering, nullptr, run).found, expected);
    });
    EXPECT_EQ(count, schedulable[n - 1]);
  }
}

TEST(CoveringMethods, GreedyAgreesWithTheAlgebraicMethodAtTheEdgeOfFeasibility) {
  std::mt19937_64 random = seeded(2);
  int refuted_by_determinants = 0;
  for (int round = 0; round < rounds(400); ++round) {
    const std::int64_t n = uniform(random, 7, 40);
    const std::int64_t few = uniform(random, 1, n - 1);
    const std::int64_t x = uniform(random, few, n);
    const Covering covering({(n * n - x * few) / (n - few) - uniform(random, 0, 1), x}, {n - few, few});
    const CoveringResult algebraic = solve_by(Method::algebraic, covering);
    expect_answer(covering, solve_by(Method::greedy, covering), algebraic.answer == Answer::yes);
    refuted_by_determinants += algebraic.answer == Answer::no && !algebraic.certificate ? 1 : 0;
  }
  EXPECT_GT(refuted_by_determinants, 20);
}

TEST(CoveringMethods, GreedySchedulesAMillionInterleavedAgentsInLinearMemory) {
  constexpr std::int64_t n = 1'000'000;
  Numbers frequencies;
  while (frequencies.size() < n) frequencies.push_back(frequencies.size() % 2 == 0 ? n - 1 : n + 1);
  Options options;
  options.memory_limit = 21 * n;
  const Covering covering(frequencies);
  const CoveringResult result = solve(covering, options);
  EXPECT_EQ(result.method, "greedy");
  expect_answer(covering, result, true);
}

TEST(CoveringMethods, GreedyRefusesThreeFrequencies) {
  EXPECT_THROW(solve_by(Method::greedy, Covering({1, 3, 5})), InvalidInput);
}

TEST(CoveringMethods, TheAlgebraicMethodSchedulesAgentsInTheUsersOrder) {
  const Covering covering({60, 75, 56, 60, 75}, {20, 2, 19, 3, 20});
  const CoveringResult result = solve_by(Method::algebraic, covering);
  expect_answer(covering, result, true);
  EXPECT_LE(result.plan.value().points, 23 * 24);
}

// The base-(n+1) weights of this instance have hundreds of digits.
TEST(CoveringMethods, TheAlgebraicMethodTakesAHundredDistinctFrequencies) {
  Numbers odd;
  while (odd.size() < 100) odd.push_back(2 * std::ssize(odd) + 1);
  expect_answer(Covering(odd), solve_by(Method::algebraic, Covering(odd)), true);
}

TEST(CoveringMethods, ThePrefixBoundComesWithItsCertificate) {
  const Covering covering({1, 1, 6, 7});
  const CoveringResult result = solve(covering);
  expect_answer(covering, result, false);
  EXPECT_EQ(result.certificate.value().agents, 2);
}

}  // namespace
}  // namespace pinmatch::test
