// Threads, limits, cancellation and progress.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <cmath>
#include <thread>

#include "pinmatch/solve.hpp"
#include "support/clock.hpp"
#include "support/heap_meter.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

Options algebraic_options() {
  Options options;
  options.method = Method::algebraic;
  return options;
}

Covering medium_instance() { return {{34, 42, 51, 60}, {11, 11, 12, 14}}; }
Covering minutes_of_work() { return {{100, 115, 122, 128, 134, 150}, {20, 22, 22, 22, 22, 20}}; }

TEST(Limits, SenselessOptionsAreRefused) {
  const std::vector<std::function<void(Options&)>> faults{
      [](Options& options) { options.threads = -1; },    [](Options& options) { options.threads = 5000; },
      [](Options& options) { options.error = 0; },       [](Options& options) { options.error = 1; },
      [](Options& options) { options.error = NAN; },     [](Options& options) { options.time_limit = 0; },
      [](Options& options) { options.time_limit = NAN; }};
  for (const auto& fault : faults) {
    Options options;
    fault(options);
    EXPECT_THROW(solve(Covering({1}), options), InvalidInput);
  }
}

TEST(Limits, ResultsDoNotDependOnTheThreadsEvenWhenMemoryIsShort) {
  for (const std::uint64_t memory : {0U, 3'000'000U}) {
    Options options = algebraic_options();
    options.memory_limit = memory;
    options.threads = 1;
    const CoveringResult alone = solve(medium_instance(), options);
    ASSERT_EQ(alone.answer, Answer::yes);
    for (const int threads : {2, 7}) {
      options.threads = threads;
      const CoveringResult together = solve(medium_instance(), options);
      EXPECT_EQ(together.schedule, alone.schedule);
      EXPECT_TRUE(memory != 0 || together.plan.value().threads == threads);
    }
  }
}

TEST(Limits, EveryPhaseReportsProgressAndCanBeCancelled) {
  const std::vector<std::tuple<Method, Covering, std::string>> phases{
      {Method::algebraic, medium_instance(), "building the graph"},
      {Method::algebraic, medium_instance(), "presolving"},
      {Method::algebraic, medium_instance(), "deciding"},
      {Method::algebraic, Covering({12, 25, 28, 29}, {6, 4, 6, 8}), "confirming"},
      {Method::algebraic, medium_instance(), "recovering the witness"},
      {Method::greedy, Covering({1000000}, {1000000}), "placing agents"},
      {Method::brute_force, Covering({2, 3, 4}), "trying orders"}};
  for (const auto& each : phases) {
    const std::string& phase = std::get<2>(each);
    const std::thread::id caller = std::this_thread::get_id();
    std::string current;
    Options options;
    options.method = std::get<0>(each);
    options.threads = 3;
    options.error = 1e-30;
    options.progress = [&](const Progress& progress) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      current = progress.phase;
    };
    options.cancel = [&] { return current == phase; };
    const CoveringResult result = solve(std::get<1>(each), options);
    EXPECT_EQ(result.answer, Answer::unknown) << phase;
    EXPECT_PRED2(contains, result.reason, "cancelled");
    EXPECT_TRUE(result.schedule.empty());
  }
}

TEST(Limits, ProgressRisesAndLearnsTheTimeLeft) {
  Options options = algebraic_options();
  options.threads = 3;
  double fraction = 0;
  std::optional<double> seconds_left;
  options.progress = [&](const Progress& progress) {
    if (progress.phase != "deciding") return;
    EXPECT_GE(progress.fraction, fraction);
    fraction = progress.fraction;
    seconds_left = progress.seconds_left;
  };
  options.cancel = [&] { return seconds_left.has_value(); };
  EXPECT_EQ(solve(minutes_of_work(), options).answer, Answer::unknown);
  EXPECT_GT(fraction, 0);
  EXPECT_LT(fraction, 1);
  EXPECT_GT(seconds_left.value_or(0), 0);
}

TEST(Limits, ACallbacksExceptionLeavesTheTeamAndReachesTheCaller) {
  Options options = algebraic_options();
  options.threads = 4;
  options.progress = [](const Progress& progress) {
    if (progress.phase == "deciding" && progress.fraction > 0) throw std::out_of_range("enough");
  };
  EXPECT_THROW(solve(minutes_of_work(), options), std::out_of_range);
}

TEST(Limits, TheTimeLimitGivesUnknownInEachMethod) {
  for (const Method method : {Method::algebraic, Method::brute_force}) {
    Options options;
    options.method = method;
    options.time_limit = 0.05;
    const CoveringResult result = solve(minutes_of_work(), options);
    EXPECT_EQ(result.answer, Answer::unknown);
    EXPECT_EQ(result.error_bound, 1);
    EXPECT_PRED2(contains, result.reason, "time limit of 0.05 s");
  }
}

TEST(Limits, TheTimeLimitHoldsDuringTheWitness) {
  Options options = algebraic_options();
  options.time_limit = 1;
  double now = 0;
  options.progress = [&](const Progress& progress) {
    if (progress.phase == "recovering the witness") now = 2;
  };
  const CoveringResult result =
      solve_by_clock(Covering({21, 35, 38}, {9, 14, 9}), options, [&] { return now; });
  EXPECT_EQ(result.answer, Answer::unknown);
  EXPECT_PRED2(contains, result.reason, "had said yes");
}

// Touching fresh memory is what takes the time, so page faults stand for a clock.
TEST(Limits, NoLargeTableIsFilledWithoutALookAtTheClock) {
  constexpr std::int64_t n = 1'500'000;
  constexpr long most_pages_unwatched = 4 * n / 4096;  // of one table of four bytes for each agent
  Covering varying({2, 2});
  varying.set_visits(Covering::forever);
  varying.set_switch(n, Covering({1, 9}));
  std::vector<Covering> coverings{varying};
  for (const std::int64_t visits : {std::int64_t{1}, std::int64_t{2}, std::int64_t{3}}) {
    coverings.emplace_back(Numbers{2 * n}, Numbers{2 * n}).set_visits(visits);
  }
  for (const Covering& covering : coverings) {
    const auto pages = [] {
      rusage usage{};
      getrusage(RUSAGE_SELF, &usage);
      return usage.ru_minflt;
    };
    long last = pages();
    long most = 0;
    const auto look = [&] {
      const long now = pages();
      most = std::max(most, now - std::exchange(last, now));
      return 0.0;
    };
    EXPECT_EQ(solve_by_clock(covering, {}, look).answer, Answer::yes);
    EXPECT_LT(most, most_pages_unwatched) << covering.visits();
  }
}

// The sanitizer builds rely on this.
#ifndef NDEBUG
TEST(Assertions, StopAWrongCall) {
  engine::MemoryBudget budget(1);
  EXPECT_DEATH(engine::Reservation(budget, -1, ""), "bytes >= 0");
}
#endif

TEST(Limits, HopelessWorkIsDeclinedWithItsEstimate) {
  std::mt19937_64 random(12);
  const Multigraph graph = planted_graph(random, true, 40, 1, [&] { return uniform(random, 0, 1LL << 50); });
  const Covering covering({3000, 3500, 4000, 4500, 5000}, {800, 800, 800, 800, 800});
  Options brute_force;
  brute_force.method = Method::brute_force;
  for (const Result& result :
       std::vector<Result>{match(graph, Weight{20LL << 50}, by(Method::algebraic)), spectrum(graph),
                           solve(covering, algebraic_options()), solve(covering, brute_force)}) {
    EXPECT_EQ(result.answer, Answer::unknown);
    EXPECT_PRED2(contains, result.reason, "operations, past the 2^50");
  }
  EXPECT_PRED2(contains, spectrum(graph).reason, "coarser weights");
}

TEST(Limits, NothingExceedsTheMemoryLimit) {
  std::mt19937_64 random(13);
  const Multigraph general = planted_graph(random, false, 30, 0.5, [&] { return uniform(random, 0, 9); });
  const Multigraph scattered = planted_graph(random, true, 12, 1, [&] { return uniform(random, 0, 4000); });
  const Multigraph sparse = planted_graph(random, true, 200, 0.008, [&] { return uniform(random, 0, 1); });
  const std::vector<std::function<Result(const Options&)>> questions{
      [&](const Options& options) { return solve(medium_instance(), options); },
      [&](const Options& options) { return match(general, Weight{140}, options); },
      [&](const Options& options) {
        return match(sparse, Weight{weight_of(sparse, planted_matching(sparse))}, options);
      },
      [&](const Options& options) { return match(scattered, Weight{24000}, options); },
      [&](const Options& options) {
        return match(general, Counts{{0, 20}, {1, 5}}, options);
      },
      [&](const Options& options) { return match(scattered, Weight{12000}, options); },
      [&](const Options& options) { return spectrum(scattered, options); },
      [&](const Options& options) { return spectrum(general, options); }};
  for (std::size_t run = 0; run < 2 * questions.size(); ++run) {
    const std::size_t question = run / 2;
    std::set<Answer> answers;
    for (std::uint64_t limit = 30'000; limit < 20'000'000; limit *= 2) {
      Options options = by(run % 2 == 0 || question == 0 ? Method::algebraic : Method::automatic);
      options.threads = 4;
      options.memory_limit = limit;
      Result result;
      EXPECT_LE(peak_heap_bytes([&] { result = questions[question](options); }), limit) << question;
      EXPECT_EQ(result.answer == Answer::unknown, contains(result.reason, "memory limit")) << result.reason;
      answers.insert(result.answer);
    }
    EXPECT_EQ(answers, (std::set{Answer::yes, Answer::unknown})) << question;
  }
}

TEST(Limits, OptimizingStaysWithinTheMemoryLimit) {
  std::mt19937_64 random(14);
  Multigraph graph = complete_bipartite(70, [&](auto, auto) { return uniform(random, 0, 5); });
  Numbers costs;
  for (const Multigraph::Edge& edge : graph.edges())
    costs.push_back(uniform(random, 0, 1000) + 70 * edge.value);
  graph.set_costs(costs);
  const Goal plain{Goal::Objective::minimize};
  Goal with_quotas = plain;
  for (std::int64_t colour = 1; colour < 6; ++colour) with_quotas.counts[colour] = {12, 13};
  for (const Goal& goal : {plain, with_quotas}) {
    std::set<bool> outcomes;
    for (std::uint64_t limit = 30'000; limit < 20'000'000; limit *= 2) {
      Options options;
      options.threads = 4;
      options.memory_limit = limit;
      GoalResult result;
      EXPECT_LE(peak_heap_bytes([&] { result = match(graph, goal, options); }), limit);
      EXPECT_NE(result.optimal, contains(result.reason, "memory limit")) << result.reason;
      outcomes.insert(result.optimal);
    }
    EXPECT_EQ(outcomes.size(), 2U);
  }
}

}  // namespace
}  // namespace pinmatch::test
