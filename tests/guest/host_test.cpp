// The static library inside a program with threads, NTL and modes of its own. This program is also compiled
// with other -m flags and with -ffast-math.
#include <NTL/ZZ_p.h>
#include <NTL/lzz_p.h>
#include <gtest/gtest.h>
#include <omp.h>
#include <unistd.h>

#include <cfenv>
#include <numeric>
#include <thread>

#include "guest/calls.hpp"

namespace pinmatch::test {
namespace {

TEST(Guest, WorksInsideAnOpenMpRegionAndLeavesItsSettings) {
  const std::vector<Call> calls = all_calls();
  const auto expected = results_of(calls, 1);
  for (const int levels : {1, 2}) {
    omp_set_max_active_levels(levels);
    omp_set_num_threads(3);
#pragma omp parallel num_threads(2)
    EXPECT_EQ(results_of(calls, 2 * omp_get_thread_num()), expected);
    EXPECT_EQ(omp_get_max_threads(), 3);
    EXPECT_EQ(omp_get_max_active_levels(), levels);
  }
}

TEST(Guest, ManyThreadsShareOneInstanceAndGetTheSameResults) {
  std::vector<Call> calls = small_calls();
  calls.push_back(solving(Covering({56, 60, 75}, {19, 23, 22}), 2, Method::algebraic));
  std::vector<std::vector<std::string>> results(8);
  {
    std::vector<std::jthread> threads;
    for (std::size_t i = 0; i < results.size(); ++i)
      threads.emplace_back([&, i] { results[i] = results_of(calls, 1 + static_cast<int>(i % 2)); });
  }
  EXPECT_EQ(results, std::vector(results.size(), results_of(calls, 1)));
}

TEST(Guest, WorksInAForkedChild) {
  const std::vector<Call> calls = all_calls();
  const auto expected = results_of(calls, 2);
  GTEST_FLAG_SET(death_test_style, "fast");
  EXPECT_EXIT((alarm(100), _exit(results_of(calls, 2) == expected ? 0 : 1)), testing::ExitedWithCode(0), "");
}

TEST(Guest, LeavesNtlsModuliAndRandomStreamAlone) {
  const std::vector<Call> calls = all_calls();
  const auto expected = results_of(calls, 1);
  NTL::zz_p::init(101);
  NTL::ZZ_p::init(NTL::ZZ(103));
  NTL::SetSeed(NTL::ZZ(7));
  const unsigned long first_word = NTL::RandomWord();
  NTL::SetSeed(NTL::ZZ(7));
  EXPECT_EQ(results_of(calls, 2), expected);
  EXPECT_EQ(NTL::zz_p::modulus(), 101);
  EXPECT_EQ(NTL::conv<long>(NTL::ZZ_p::modulus()), 103);
  EXPECT_EQ(NTL::RandomWord(), first_word);
}

TEST(Guest, IgnoresAndKeepsTheCallersFloatingPointTrapsAndRounding) {
  std::vector<Call> calls = all_calls();
  std::vector<std::int64_t> distinct(200);
  std::iota(distinct.begin(), distinct.end(), 1);
  // Its estimate overflows a double.
  calls.push_back(solving(Covering(distinct), 2, Method::brute_force));
  const auto expected = results_of(calls, 1);
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  const auto set_modes = [](int rounding, int trapped) {
    const auto set = [=] {
      std::fesetround(rounding);
      std::feclearexcept(FE_ALL_EXCEPT);
      fedisableexcept(FE_ALL_EXCEPT);
      feenableexcept(trapped);
    };
    // GCC's threads keep their own modes. LLVM's take those from outside the region.
    set();
#pragma omp parallel num_threads(2)
    set();
  };
  set_modes(FE_UPWARD, traps);
  const auto found = results_of(calls, 2);
  const volatile double tiny = 1e-30;
  const volatile double sum = 1 + tiny;
  EXPECT_EQ(std::fetestexcept(traps), 0);
  set_modes(FE_TONEAREST, 0);
  EXPECT_GT(sum, 1.0);
  EXPECT_EQ(found, expected);
}

}  // namespace
}  // namespace pinmatch::test
