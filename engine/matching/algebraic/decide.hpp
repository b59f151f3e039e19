// The decision by determinants (Mulmuley, Vazirani and Vazirani), repeated until the plan's error bound
// holds.
#pragma once

#include "engine/matching/algebraic/plan.hpp"

namespace pinmatch::engine {

// True is certain. False is wrong with probability at most plan.error_bound.
bool decide(const Problem& problem, const Plan& plan, Run& run);

}  // namespace pinmatch::engine
