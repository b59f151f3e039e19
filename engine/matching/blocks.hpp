// Solving the parts of a graph apart: each part's spectrum, a choice of one weight from each, and a matching
// for it.
#pragma once

#include <optional>

#include "engine/matching/solver.hpp"

namespace pinmatch::engine {

// What deciding the problem as a whole would take.
struct WholeCost {
  double operations;
  double per_determinant;
};

// Both take a shrunk problem, and return nothing if they do not apply or would not pay.

// For a graph that falls apart by itself.
std::optional<Outcome> solve_by_blocks(const Problem& problem, WholeCost whole, Run& run);

// A graph with many solutions keeps some when it is cut into pieces, which are far cheaper. Tries ever larger
// pieces whose cost is more than `least` and at most `most` times the whole's. It never answers "no".
std::optional<Outcome> solve_by_pieces(const Problem& problem, WholeCost whole, double least, double most,
                                       Run& run);

}  // namespace pinmatch::engine
