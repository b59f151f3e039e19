// k-Visits Covering, for any finite k but 2.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// The instance must pass the prefix bound. It does not verify what it finds.
void solve_with_visits(const Covering& covering, Run& run, CoveringResult& result);

}  // namespace pinmatch::engine
