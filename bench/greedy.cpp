// The greedy method, from the instance to a verified schedule. Google Benchmark fits the growth with n.
#include <benchmark/benchmark.h>

#include "pinmatch/pinmatch.hpp"

namespace {

// Two frequencies in alternation, the worst order for the bookkeeping, with no slack.
void greedy(benchmark::State& state) {
  const std::int64_t n = state.range(0);
  std::vector<std::int64_t> frequencies;
  for (std::int64_t agent = 0; agent < n; ++agent) frequencies.push_back(agent % 2 == 0 ? n / 2 : n + n / 2);
  pinmatch::Options options;
  options.method = pinmatch::Method::greedy;
  for ([[maybe_unused]] auto iteration : state) {
    if (pinmatch::solve(pinmatch::Covering(frequencies), options).answer != pinmatch::Answer::yes) {
      state.SkipWithError("no schedule");
    }
  }
  state.SetComplexityN(n);
  state.SetItemsProcessed(state.iterations() * n);
}

}  // namespace

BENCHMARK(greedy)
    ->RangeMultiplier(10)
    ->Range(10'000, 10'000'000)
    ->Unit(benchmark::kMillisecond)
    ->Complexity();
BENCHMARK_MAIN();
