// The search for an exact weight near the lightest or heaviest matching. There few cycles are cheap enough to
// use, and regions would cut most of them. But two matchings that one walk has passed differ in just such
// cycles, and any subset of those gives another matching. A meeting in the middle tries all subsets, in about
// 2^(c/2) steps for c cycles.
#pragma once

#include <optional>

#include "engine/matching/primal/hole_walk.hpp"

namespace pinmatch::engine {

// Returns a perfect matching of the target's weight, or nothing. It holds at most `samples` weights.
std::optional<WalkGraph::Mates> search_by_crossover(HoleWalk& walk, double samples, Random& random,
                                                    Attempt& attempt);

}  // namespace pinmatch::engine
