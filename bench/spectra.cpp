// Whole spectra on one thread, from the graph to the weights.
#include <benchmark/benchmark.h>

#include <random>

#include "counters.hpp"
#include "engine/matching/match.hpp"

namespace {

using namespace pinmatch;

void time_spectrum(benchmark::State& state, const Multigraph& graph, engine::TestSwitches switches,
                   double error) {
  Options options;
  options.method = Method::algebraic;
  options.threads = 1;
  options.error = error;
  for ([[maybe_unused]] auto iteration : state) {
    engine::Run run(options, switches);
    const SpectrumResult result = engine::spectrum(graph, run);
    if (result.answer != Answer::yes) return state.SkipWithError(result.reason.c_str());
    state.SetLabel(result.plan.value().route);
    state.counters["weights"] = static_cast<double>(result.weights.size());
  }
  count_items(state, 1);
}

// One trial, which finds every count from 0 to n.
void red_blue(benchmark::State& state) {
  const std::int64_t n = state.range(0);
  std::mt19937_64 random(1);
  Multigraph graph = Multigraph::bipartite(n, n);
  for (std::int64_t cell = 0; cell < n * n; ++cell)
    graph.add_edge(cell / n, cell % n, static_cast<std::int64_t>(random() % 2));
  time_spectrum(state, graph, {}, 1e-12);
}

// One trial on either side. Told that the matrix is dense, the planner still takes its best scheme for that.
void grid(benchmark::State& state, engine::TestSwitches switches) {
  const std::int64_t side = state.range(0);
  std::mt19937_64 random(1);
  Multigraph graph = Multigraph::bipartite(side * side / 2, side * side / 2);
  const auto join = [&](std::int64_t a, std::int64_t b) {
    if ((a / side + a % side) % 2 == 1) std::swap(a, b);
    graph.add_edge(a / 2, b / 2, static_cast<std::int64_t>(random() % 4));
  };
  for (std::int64_t cell = 0; cell < side * side; ++cell) {
    if (cell % side + 1 < side) join(cell, cell + 1);
    if (cell / side + 1 < side) join(cell, cell + side);
  }
  time_spectrum(state, graph, switches, 1e-6);
}

}  // namespace

BENCHMARK(red_blue)->ArgName("n")->Arg(512)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(grid, planned, engine::TestSwitches{})
    ->ArgName("n")
    ->Arg(40)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(grid, dense, engine::TestSwitches{.reorders = false})
    ->ArgName("n")
    ->Arg(40)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_MAIN();
