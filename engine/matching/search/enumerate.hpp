// Lists perfect matchings one by one. Its cost ignores the weights, so it suits small graphs with vast ones.
#pragma once

#include <functional>
#include <span>

#include "engine/matching/presolve/problem.hpp"

namespace pinmatch::engine {

// Given a matching's weight and edges; returns whether to go on.
using MatchingVisitor = std::function<bool(Wide, std::span<const EdgeIndex>)>;

// Knuth's estimate of the whole search, from a few random descents.
struct EnumerationSize {
  double steps = 0;
  double matchings = 0;
};

EnumerationSize estimate_enumeration(const Problem& problem, Run& run);

// The steps that enumeration is given, if the other way costs so much.
double enumeration_budget(double rival_operations);

// Gives up, in a fraction of a second at most, once it has spent that budget. Returns whether it saw every
// perfect matching.
bool enumerate_matchings(const Problem& problem, double rival_operations, const MatchingVisitor& visit,
                         Run& run);

// For a weight problem, within the same budget. Nothing if it gives up.
std::optional<Outcome> solve_by_enumeration(const Problem& problem, double rival_operations, Run& run);

}  // namespace pinmatch::engine
