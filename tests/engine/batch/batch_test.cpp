// Batches of coverings, and the pool and the reorder buffer under them.
#include <gtest/gtest.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <thread>

#include "engine/batch/items.hpp"
#include "engine/batch/pool.hpp"
#include "engine/batch/reorder_buffer.hpp"
#include "engine/covering/two_visits/small_search.hpp"
#include "problems/agents.hpp"
#include "reductions/schedule_builder.hpp"
#include "support/coverings.hpp"
#include "support/effort.hpp"
#include "support/heap_meter.hpp"
#include "support/state_oracles.hpp"

namespace pinmatch::test {
namespace {

TEST(SmallSearch, AgreesWithTheGeneralSearchUpToItsLargestSize) {
  const auto expect_same = [](const Covering& covering) {
    engine::SmallSearch search;
    const Answer answer = search.solve(covering.groups(), 20'000);
    if (answer == Answer::unknown) return 0;
    EXPECT_EQ(answer, solve_by(Method::search, covering, false).answer) << text_of(covering);
    if (answer == Answer::no) return 1;
    reductions::ScheduleBuilder builder(covering);
    for (const auto [group, first, second] : search.placements()) builder.place(group, first, second);
    EXPECT_TRUE(verify(covering, std::move(builder).finish())) << text_of(covering);
    return 1;
  };
  for_each_multiset(6, 11, [&](const Numbers& frequencies) {
    EXPECT_TRUE(problems::find_prefix_violation(Covering(frequencies)) ||
                expect_same(Covering(frequencies)) == 1);
  });
  std::mt19937_64 random = seeded(1);
  int decided = 0;
  for (int round = 0; round < rounds(600); ++round) {
    const std::int64_t n = round % 3 == 0 ? 32 : uniform(random, 7, 31);
    const Covering covering = round % 2 == 0 ? threshold_instance(random, n, 6) : planted_instance(random, n);
    decided += expect_same(problems::shifted(covering.groups(), round % 5 == 0 ? -uniform(random, 0, n) : 0));
  }
  EXPECT_GT(decided, 400);
}

std::vector<Covering> mixed_instances(int count) {
  std::mt19937_64 random = seeded(1);
  std::vector<Covering> coverings;
  coverings.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) {
    coverings.push_back(i % 7 == 0 ? with_visits(Covering(random_numbers(random, 5, 2, 7)),
                                                 i % 2 == 0 ? 3 : Covering::forever)
                                   : threshold_instance(random, uniform(random, 5, 40), 4));
  }
  return coverings;
}

TEST(Batch, GivesWhatSolveGivesInOrderOnAnyThreads) {
  const std::vector<Covering> coverings = mixed_instances(1500);
  for (const int threads : {1, 2, 5}) {
    Options options;
    options.threads = threads;
    const std::vector<CoveringResult> results = solve_batch(coverings, options);
    ASSERT_EQ(results.size(), coverings.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
      const CoveringResult alone = solve(coverings[i]);
      ASSERT_EQ(std::tie(results[i].answer, results[i].schedule, results[i].reason),
                std::tie(alone.answer, alone.schedule, alone.reason));
    }
  }
  EXPECT_TRUE(solve_batch({}).empty());
}

TEST(Batch, StreamsInBoundedMemoryWithItsCallbacksOnTheCallingThread) {
  const std::thread::id caller = std::this_thread::get_id();
  Options options;
  options.threads = 1;
  int read = 0;
  int delivered = 0;
  const auto next = [&] {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return read == 200'000 ? std::nullopt : std::optional(Covering({1, 3, 4 + ++read % 3}));
  };
  const auto deliver = [&](const CoveringResult& result) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_EQ(result.answer, ++delivered % 3 == 2 ? Answer::no : Answer::yes);
  };
  EXPECT_LT(peak_heap_bytes([&] { solve_batch(next, deliver, options); }), 4'000'000U);
  options.threads = 3;
  read = delivered = 0;
  solve_batch(next, deliver, options);
  EXPECT_EQ(delivered, 200'000);
}

Covering endless_work() {
  return with_visits(Covering({5, 6, 8, 10, 12, 14, 15, 19, 20, 23, 27, 28, 90}), Covering::forever);
}

TEST(Batch, ACancellationLeavesTheRestUnknown) {
  for (const int threads : {1, 3}) {
    Options options;
    options.threads = threads;
    int calls = 0;
    options.cancel = [&] { return ++calls > 2; };
    const std::vector<CoveringResult> results = solve_batch(std::vector(50, endless_work()), options);
    ASSERT_EQ(results.size(), 50U);
    for (const CoveringResult& result : results) EXPECT_EQ(result.reason, "The call was cancelled.");
  }
}

TEST(Batch, AnExceptionComesAfterTheResultsBeforeIt) {
  for (const int threads : {1, 3}) {
    Options options;
    options.threads = threads;
    options.method = Method::greedy;
    int read = 0;
    int delivered = 0;
    const auto next = [&] { return std::optional(++read == 500 ? Covering({1, 2, 3}) : Covering({1, 3})); };
    EXPECT_THROW(solve_batch(
                     next, [&](const CoveringResult&) { ++delivered; }, options),
                 InvalidInput);
    EXPECT_EQ(delivered, 499);
    EXPECT_THROW(solve_batch(
                     next, [](const CoveringResult&) { throw std::range_error(""); }, options),
                 std::range_error);
  }
}

// On one thread, the callbacks also run from within an instance that takes long.
TEST(Batch, CallbacksDuringASlowInstanceAreNeitherItsFaultNorItsTime) {
  Options options;
  options.threads = 1;
  options.time_limit = 1;
  int read = 0;
  const auto next = [&] {
    return ++read > 42 ? std::nullopt : std::optional(read == 42 ? endless_work() : Covering({1, 3}));
  };
  int delivered = 0;
  EXPECT_THROW(solve_batch(
                   next,
                   [&](const CoveringResult&) {
                     if (++delivered == 41) throw InvalidInput("");
                   },
                   options),
               InvalidInput);
  EXPECT_EQ(delivered, 41);

  engine::Helpers helpers;
  options.time_limit = 0.05;
  double now = 0;
  const std::function<double()> clock = [&] { return now; };
  options.cancel = [&] {
    now += 0.1;
    return false;
  };
  engine::Run run(options, {.clock = &clock}, &helpers);
  run.progress().advance(0);
  EXPECT_NO_THROW(run.progress().advance(0));
}

struct Indices : Numbers {
  Indices split_off(std::size_t cut) {
    Indices tail;
    tail.assign(begin() + static_cast<std::ptrdiff_t>(cut), end());
    resize(cut);
    return tail;
  }
};

// The slow item ends only once all others of its own job have been handed in.
TEST(Pool, OneSlowItemHoldsUpNoneOfTheOthers) {
  Options options;
  options.threads = 2;
  std::atomic<std::size_t> collected = 0;
  engine::Pool<Indices, Numbers> pool(options, [&](const Indices& items, std::size_t index, Numbers& done,
                                                   const engine::BatchSolver& solver) {
    while (items[index] == 10 && collected < 99) solver.options.cancel();
    done.push_back(items[index]);
  });
  Indices items;
  for (std::int64_t i = 0; i < 100; ++i) items.push_back(i);
  pool.push({0, items});
  Numbers seen(100);
  pool.run(
      [&] {
        for (const auto& result : pool.collect()) {
          std::copy(result.yield.begin(), result.yield.end(),
                    seen.begin() + static_cast<std::ptrdiff_t>(result.first));
          collected += result.count;
        }
        return collected < 100;
      },
      std::chrono::milliseconds(1));
  EXPECT_EQ(seen, items);
}

// The owner's part ends only once a thread that was busy at the start has joined it.
// OpenMP reads its limit as a program starts, so this runs again in one that has it.
TEST(Pool, UnderALimitOnThreadsAllOfThemWork) {
  const auto meet = [] {
    Options options;
    options.threads = 3;
    std::atomic<int> begun = 0;
    engine::Pool<engine::Items, int> pool(
        options, [&](const engine::Items&, std::size_t, int&, const engine::BatchSolver&) {
          for (++begun; begun < options.threads;) std::this_thread::yield();
        });
    for (std::uint64_t item = 0; item < 3; ++item) {
      engine::Items items;
      items.add({item, "x"});
      pool.push({item, std::move(items)});
    }
    alarm(60);
    pool.run([&] { return begun < options.threads; }, std::chrono::milliseconds(1));
    std::_Exit(0);
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  setenv("OMP_THREAD_LIMIT", "3", 1);
  EXPECT_EXIT(meet(), testing::ExitedWithCode(0), "");
  unsetenv("OMP_THREAD_LIMIT");
}

TEST(Pool, AThreadThatBecomesIdleJoinsTheLastItemsPoints) {
  Options options;
  options.threads = 2;
  std::atomic<int> sharers = 0;
  std::atomic<std::uint64_t> points = 0;
  engine::Pool<Indices, Numbers> pool(
      options, [&](const Indices& items, std::size_t index, Numbers&, const engine::BatchSolver& solver) {
        while (items[index] == 1 && sharers == 0) std::this_thread::yield();
        if (items[index] == 1) return;
        engine::Run run(solver.options, {}, solver.helpers);
        engine::share_points(run, 2, {0, 1000}, 1, [&](engine::Share& share, engine::ProgressPoll&) {
          for (++sharers; sharers < 2;) std::this_thread::yield();
          while (const auto range = share.next()) points += range->count;
        });
      });
  pool.push({0, {{0}}});
  pool.push({1, {{1}}});
  std::size_t collected = 0;
  pool.run([&] { return (collected += pool.collect().size()) < 2; }, std::chrono::milliseconds(1));
  EXPECT_EQ(points, 1000U);
}

TEST(ReorderBuffer, GivesBackInOrderWhatWentToItsFile) {
  engine::ReorderBuffer buffer;
  std::string expected;
  std::string written;
  const auto text_of = [](std::uint64_t job) {
    return std::string(job % 3 == 0 ? 0 : 300'000, static_cast<char>(job));
  };
  for (std::uint64_t job = 0; job < 200; ++job) expected += text_of(job);
  for (std::uint64_t step = 1; step <= 200; ++step) {
    EXPECT_TRUE(buffer.has_room() && buffer.released() == 0);
    buffer.add(2 * (step * 7 % 200), 2, text_of(step * 7 % 200));
    while (buffer.release([&](std::string_view text) { written += text; })) {
    }
  }
  EXPECT_EQ(buffer.released(), 400U);
  EXPECT_TRUE(written == expected);
}

TEST(ReorderBuffer, HoldsAMillionPiecesBehindASlowOneInLittleMemory) {
  constexpr std::uint64_t pieces = 1'000'000;
  constexpr std::size_t size = 64;
  engine::ReorderBuffer buffer;
  const auto text_of = [](std::uint64_t piece) { return std::string(size, static_cast<char>(piece % 101)); };
  bool has_had_room = true;
  const auto fill = [&] {
    for (std::uint64_t piece = 1; piece < pieces; ++piece) {
      buffer.add(piece, 1, text_of(piece));
      has_had_room = has_had_room && buffer.has_room();
    }
  };
  EXPECT_LT(peak_heap_bytes(fill), pieces * size / 2);
  EXPECT_TRUE(has_had_room);
  buffer.add(0, 1, text_of(0));
  std::uint64_t right = 0;
  const auto check = [&](std::string_view text) {
    for (; text.starts_with(text_of(right)); text.remove_prefix(size)) ++right;
  };
  while (buffer.release(check)) {
  }
  EXPECT_EQ(right, pieces);
}

TEST(Batch, HelpersDoNotChangeTheAlgebraicWitness) {
  Options options;
  options.method = Method::algebraic;
  options.threads = 4;
  const Covering covering({34, 42, 51, 60}, {11, 11, 12, 14});
  const CoveringResult helped = solve_batch({Covering({1, 3}), covering}, options).at(1);
  EXPECT_EQ(helped.plan.value().threads, 4);
  EXPECT_EQ(helped.schedule, solve(covering, options).schedule);
}

}  // namespace
}  // namespace pinmatch::test
