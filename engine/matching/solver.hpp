// Exact matching from start to end: shrink, choose a route, decide, recover the witness.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/matching/problem.hpp"
#include "engine/matching/shrink.hpp"
#include "engine/outcome.hpp"

namespace pinmatch::engine {

// The witness is the user's edges.
using Outcome = OutcomeOf<std::vector<std::uint32_t>>;

// The caller reserves problem_bytes() for the problem.
Outcome solve_problem(Problem problem, Effort effort, Run& run);

// What that would cost without its shortcuts, on any machine; 0 if shrinking settles it.
double operations_per_trial(Problem problem, Effort effort, Run& run);

// The user's edges of a solution, for a problem that is known to have one.
std::vector<std::uint32_t> solve_feasible(Problem problem, Run& run);

}  // namespace pinmatch::engine
