// The solvers behind solve(Covering), by the number of visits.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// Throws InvalidInput if the method does not suit the instance.
void check_method(const Covering& covering, const Options& options);

// For any instance. It checks the options, and verifies the witness or the certificate.
void solve_into(const Covering& covering, Run& run, CoveringResult& result);

// solve(), within a run.
CoveringResult solve_within(const Covering& covering, Run& run);

}  // namespace pinmatch::engine
