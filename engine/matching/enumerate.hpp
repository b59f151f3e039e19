// Lists perfect matchings one by one. Its cost ignores the weights, so it suits small graphs with vast ones.
#pragma once

#include <functional>
#include <span>

#include "engine/matching/problem.hpp"

namespace pinmatch::engine {

// Given a matching's weight and arcs; returns whether to go on.
using MatchingVisitor = std::function<bool(Wide, std::span<const ArcIndex>)>;

// Gives up, in a fraction of a second at most, once it has cost a part of `rival_operations`, the cost of the
// other way. Returns whether it saw every perfect matching.
bool enumerate_matchings(const Problem& problem, double rival_operations, const MatchingVisitor& visit,
                         Run& run);

}  // namespace pinmatch::engine
