// The answer and the margin together.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// solve_with_margin(), within a run. The two share its limits.
CoveringWithMargin solve_with_margin(const Covering& covering, Run& run);

}  // namespace pinmatch::engine
