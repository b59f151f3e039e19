// Variable Pinwheel Covering: an endless schedule for agents whose frequencies switch after some visits.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// It does not verify what it finds.
void solve_varying(const Covering& covering, Run& run, CoveringResult& result);

}  // namespace pinmatch::engine
