// Calls that share their points, with threads in the place of processes.
#include <gtest/gtest.h>

#include <barrier>
#include <thread>

#include "engine/matching/match.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

// Returns each rank's result. `exchanges` gets the number of sums.
template <class Call>
auto on_ranks(int size, Call call, int* exchanges = nullptr) {
  const auto ranks = static_cast<std::size_t>(size);
  std::barrier meeting(size);
  std::vector<std::vector<std::uint64_t>> parts(ranks);
  std::vector<decltype(call(Options{}))> results(ranks);
  std::vector<std::jthread> threads;
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    threads.emplace_back([&, rank] {
      Options options;
      options.threads = 1 + static_cast<int>(rank % 2);
      options.method = Method::algebraic;
      options.cluster = {static_cast<int>(rank), size, [&](std::uint64_t* values, std::size_t count) {
                           parts[rank].assign(values, values + count);
                           meeting.arrive_and_wait();
                           for (std::size_t other = 0; other < ranks; ++other) {
                             EXPECT_EQ(parts[other].size(), count);
                             for (std::size_t i = 0; i < count && other != rank; ++i)
                               values[i] += parts[other].at(i);
                           }
                           if (rank == 0 && exchanges != nullptr) ++*exchanges;
                           meeting.arrive_and_wait();
                         }};
      results[rank] = call(options);
    });
  }
  threads.clear();
  return results;
}

Covering shared_instance() { return {{34, 42, 51, 60}, {11, 11, 12, 14}}; }

TEST(Cluster, EveryRankGetsTheScheduleOfOneProcess) {
  const auto call = [](const Options& options) { return solve(shared_instance(), options); };
  const CoveringResult alone = on_ranks(1, call).front();
  ASSERT_EQ(alone.answer, Answer::yes);
  for (const int size : {2, 5}) {
    int exchanges = 0;
    for (const CoveringResult& result : on_ranks(size, call, &exchanges))
      EXPECT_EQ(result.schedule, alone.schedule);
    EXPECT_GT(exchanges, 10);
  }
}

// The small prime makes pivots vanish in some ranks' parts, and shows any difference in the sums.
TEST(Cluster, SpectraAndMatchingsAreThoseOfOneProcessOnEveryRoute) {
  std::mt19937_64 random(1);
  for (const bool is_bipartite : {true, false}) {
    const Multigraph weighted =
        planted_graph(random, is_bipartite, 24, 0.5, [&] { return uniform(random, 0, 250); });
    const Multigraph coloured =
        planted_graph(random, is_bipartite, 36, 0.5, [&] { return uniform(random, 0, 3); });
    Counts counts;
    counts.by_colour = tally_of(coloured, planted_matching(coloured));
    for (const engine::Scheme route :
         {engine::Scheme::lanes, engine::Scheme::blocked, engine::Scheme::pencil}) {
      const auto call = [&](const Options& options) {
        const engine::TestSwitches switches{.decision_prime_bits = route == engine::Scheme::lanes ? 0 : 14,
                                            .scheme = route,
                                            .shortcuts = false};
        engine::Run first(options, switches);
        const Matching matching = engine::match(coloured, counts, first).matching;
        engine::Run second(options, {.shortcuts = false});
        return std::pair(matching, route == engine::Scheme::lanes ? engine::spectrum(weighted, second).weights
                                                                  : Numbers{0});
      };
      const auto alone = on_ranks(1, call).front();
      ASSERT_FALSE(alone.first.empty() || alone.second.empty());
      int exchanges = 0;
      for (const auto& result : on_ranks(3, call, &exchanges)) EXPECT_EQ(result, alone);
      EXPECT_GT(exchanges, 4);
    }
  }
}

TEST(Cluster, RanksThatChooseDifferentRoutesStillGetTheResult) {
  std::mt19937_64 random(1);
  const Multigraph graph = planted_graph(random, true, 48, 0.5, [&] { return uniform(random, 0, 3); });
  Counts counts;
  counts.by_colour = tally_of(graph, planted_matching(graph));
  const auto results = on_ranks(2, [&](const Options& options) {
    engine::Run run(options,
                    {.scheme = options.cluster.rank == 0 ? engine::Scheme::lanes : engine::Scheme::pencil,
                     .shortcuts = false});
    return engine::match(graph, counts, run).matching;
  });
  EXPECT_TRUE(verify(graph, results[0], counts));
  EXPECT_EQ(results[0], results[1]);
}

TEST(Cluster, ALimitOrOtherInputOnOneRankGivesUnknownOnAllAndNoHang) {
  for (const char* phase : {"presolving", "deciding", "recovering the witness", "other seed"}) {
    const auto results = on_ranks(3, [&](Options options) {
      std::string current;
      if (options.cluster.rank == 1) {
        options.progress = [&](const Progress& progress) { current = progress.phase; };
        options.cancel = [&] { return current == phase; };
        options.seed = std::string(phase) == "other seed" ? 1 : 0;
      }
      return solve(shared_instance(), options);
    });
    for (const CoveringResult& result : results) EXPECT_EQ(result.answer, Answer::unknown) << phase;
  }
}

TEST(Cluster, ASenselessOneIsRefused) {
  Options options;
  options.cluster = {0, 2, nullptr};
  EXPECT_THROW(solve(Covering({1}), options), InvalidInput);
  options.cluster = {1, 1, nullptr};
  EXPECT_THROW(solve(Covering({1}), options), InvalidInput);
}

}  // namespace
}  // namespace pinmatch::test
