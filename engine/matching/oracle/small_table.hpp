// A guess at the cheapest assignment in a table that fits the cache, where whole rows in SIMD lanes are
// quicker than a core and its rounds of pricing. It is the shortest augmenting path method in single
// precision, in O(r^2 c) time for r rows and c columns. The exact solver starts from the guess, and checks it
// like any other.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/matching/oracle/graph.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::engine {

struct TableGuess {
  std::vector<std::uint32_t> edges;  // of the assignment, and some that rounding may have kept out of it
  std::vector<Wide> potentials;      // doubled
  std::vector<Vertex> mates;
};

// It covers the smaller side. Nothing if the graph is no small and dense table, or has no such matching.
// The costs count with this sign, and none is further from 0 than `largest_cost`.
std::optional<TableGuess> guess_small_table(const Multigraph& graph, int sign, Wide largest_cost, Run& run);

}  // namespace pinmatch::engine
