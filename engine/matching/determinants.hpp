// The algebraic method from start to end, for a Problem.
#pragma once

#include "engine/matching/algebraic/prepare.hpp"

namespace pinmatch::engine {

// The caller reserves problem_bytes() for the problem.
Outcome solve_by_determinants(Problem problem, Effort effort, Proof& proof, Run& run);

// What that would cost in field operations, with the best shortcut that can give a "no"; 0 if its presolve
// settles the question.
double likely_operations(Problem problem, Run& run);

// An upper bound that takes no time to find, for a pruned problem.
double most_operations(const Problem& problem);

// What one trial of that would cost without its shortcuts, on any machine; 0 if presolve settles it.
double operations_per_trial(Problem problem, Effort effort, Run& run);

}  // namespace pinmatch::engine
