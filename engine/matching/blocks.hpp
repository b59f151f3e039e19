// Solving the parts of a graph apart: each part's spectrum, a choice of one weight from each, and a matching
// for it.
#pragma once

#include <optional>

#include "engine/matching/solver.hpp"

namespace pinmatch::engine {

// Both take a shrunk problem whose own plan would take `operations`, and return nothing if they do not apply
// or would not pay.

// For a graph that falls apart by itself.
std::optional<Outcome> solve_by_blocks(const Problem& problem, double operations, Run& run);

// A graph with many solutions keeps some when it is cut into pieces, which are far cheaper. Tries ever larger
// pieces whose cost is more than `least` and at most `most` times the operations. It never answers "no".
std::optional<Outcome> solve_by_pieces(const Problem& problem, double operations, double least, double most,
                                       Run& run);

}  // namespace pinmatch::engine
