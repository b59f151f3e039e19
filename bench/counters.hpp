#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>

// Reports the seconds per item as the counter `each`.
inline void count_items(benchmark::State& state, std::size_t per_iteration) {
  state.counters["each"] = {static_cast<double>(per_iteration),
                            benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}
