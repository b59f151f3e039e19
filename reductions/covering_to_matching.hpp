// 2-Visits Covering as exact weighted perfect matching (Kanellopoulos, "Finite Pinwheel Covering").
//
// If there is a schedule, there is one with all first visits in slots 1..n. So join first slot b to second
// slot c by one edge for each distinct frequency f_i <= c - b, and give it weight (n+1)^(i-1). A perfect
// matching has n edges, so the base-(n+1) digits of its weight count its edges of each frequency, and the
// schedules are the matchings of weight sum n_i (n+1)^(i-1).
//
// Those weights outgrow 64 bits early. An edge therefore holds the exponent i - 1, as a colour, and the
// target is held as its digits; covering_to_ewpm adds the integers.
#pragma once

#include <functional>

#include "pinmatch/covering.hpp"
#include "pinmatch/multigraph.hpp"
#include "reductions/pairing.hpp"

namespace pinmatch::reductions {

enum class EdgeSet {
  all,
  within_slack,  // only c - b <= f_i + slack. The excesses c - b - f of a schedule sum to the slack.
};

// Left vertex u is slot u + 1, and right vertex v is slot n + v + 1.
struct CoveringGraph {
  Multigraph graph;
  Counts digits;
};

// Without building anything.
double count_edges(const Covering& covering, EdgeSet edges);

// `on_edges` hears how many edges each step looked at, and may throw to stop. `prices` leave out the edges
// whose excess is past their slack.
CoveringGraph covering_to_matching(const Covering& covering, EdgeSet edges,
                                   const std::function<void(double)>& on_edges = {},
                                   const Prices* prices = nullptr);

// The way back, from a matching that meets the target.
Schedule matching_to_schedule(const Covering& covering, const Multigraph& graph, const Matching& matching);

}  // namespace pinmatch::reductions
