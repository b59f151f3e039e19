// Exact matching from start to end, for a Problem.
#pragma once

#include <string>

#include "engine/matching/presolve/proof.hpp"

namespace pinmatch::engine {

// The caller reserves problem_bytes() for the problem. `method` is kept at the name of the step that is at
// work.
Outcome solve_problem(Problem problem, std::string& method, Proof& proof, Run& run);

}  // namespace pinmatch::engine
