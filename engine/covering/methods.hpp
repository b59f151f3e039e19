// The algorithms for 2-Visits Covering. All use the disconnection lemma: if there is a schedule, there is one
// with the first visits in slots 1..n. None of them verifies what it finds.
#pragma once

#include "engine/outcome.hpp"
#include "engine/run.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch::engine {

using CoveringOutcome = OutcomeOf<Schedule>;

// For at most two distinct frequencies.
CoveringOutcome solve_greedily(const Covering& covering, Run& run);

CoveringOutcome solve_by_brute_force(const Covering& covering, Run& run);

CoveringOutcome solve_algebraically(const Covering& covering, Run& run);

}  // namespace pinmatch::engine
