// The steps that every number of visits shares: the prefix bound before a route, and the verifier after it.
#pragma once

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// For finitely many visits. Returns whether the bound fails, and then fills in the "no".
bool refute_by_prefix_bound(const Covering& covering, CoveringResult& result);

// Throws std::logic_error unless the result's certificate or schedule is right.
void insist_on_proof(const Covering& covering, const CoveringResult& result, Run& run);

}  // namespace pinmatch::engine
