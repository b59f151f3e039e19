// The decision by determinants (Mulmuley, Vazirani and Vazirani), repeated until the plan's error bound
// holds. A trial takes one determinant at each point of the grid, each in O(n^3) field operations for n pairs
// and fewer in a sparse graph.
#pragma once

#include "engine/matching/algebraic/plan.hpp"

namespace pinmatch::engine {

// True is certain. False is wrong with probability at most plan.error_bound.
bool decide(const Model& model, const Plan& plan, Run& run);

}  // namespace pinmatch::engine
