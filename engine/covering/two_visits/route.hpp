// 2-Visits Covering.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/forecast.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// By the method that the options name. Except for the greedy method and brute force, the instance must pass
// the prefix bound. It does not verify what it finds.
void solve_with_two_visits(const Covering& covering, Run& run, CoveringResult& result);

Forecast forecast_algebraically(const Covering& covering, const Options& options);

}  // namespace pinmatch::engine
