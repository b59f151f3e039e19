// The loads of a matching with capacities: how many pairs each vertex is in, beside its range.
#pragma once

#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "io/writers/canvas.hpp"
#include "io/writers/page.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {

// Each counts as often as it is used.
inline std::int64_t pairs_in(const GoalResult& result) {
  return result.amounts.empty()
             ? std::ssize(result.matching)
             : std::accumulate(result.amounts.begin(), result.amounts.end(), std::int64_t{0});
}

// The pairs, grouped by the side that has the most at a vertex, and the loads of any other side that may have
// several. A table of more than `most_rows` is cut short.
void write_grouped_pairs(Page& page, const GraphFile& file, const Goal& goal, const GoalResult& result,
                         std::size_t most_rows);

// A bar for each such vertex, from this height down. Returns the right and the lower edge.
std::pair<double, double> draw_loads(Canvas& canvas, double top, const GraphFile& file, const Goal& goal,
                                     const GoalResult& result);

}  // namespace pinmatch::io
