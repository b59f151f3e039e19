// Exact matching from start to end, for a Problem.
#pragma once

#include "engine/matching/algebraic/prepare.hpp"
#include "engine/matching/presolve/problem.hpp"

namespace pinmatch::engine {

// The caller reserves problem_bytes() for the problem.
Outcome solve_problem(Problem problem, Effort effort, Run& run);

// What one trial of that would cost without its shortcuts, on any machine; 0 if presolve settles it.
double operations_per_trial(Problem problem, Effort effort, Run& run);

}  // namespace pinmatch::engine
