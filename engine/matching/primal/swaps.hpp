// A small, dense table has so many matchings with central counts that swapping the columns of two rows at a
// time finds one in less time than presolve takes to begin. It gives up after two swaps for each cell.
#pragma once

#include <optional>

#include "engine/runtime/run.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::engine {

// The edges of a perfect matching with the goal's counts, which are exact, ascending. Nothing if the graph is
// no such table, or none is found soon. The counts must sum to at most the number of rows.
std::optional<Matching> find_by_swaps(const Multigraph& graph, const Goal& goal, Run& run);

}  // namespace pinmatch::engine
