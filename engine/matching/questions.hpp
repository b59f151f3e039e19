// What answering a question about a graph and forecasting it both begin with.
#pragma once

#include "engine/matching/presolve/problem.hpp"

namespace pinmatch::engine {

// What would help, if the work for each kind of question is declined.
inline constexpr const char* advice_for_weight =
    "The cost grows with the range of the weights: coarser weights, fewer distinct ones, or a target nearer "
    "the lightest or heaviest matching would help.";
inline constexpr const char* advice_for_counts =
    "The cost grows with the product of the counts: asking about fewer colours would help.";
inline constexpr const char* advice_for_spectrum =
    "The cost grows with the range of the weights: coarser weights or fewer distinct ones would help, as "
    "would asking for one target.";

// Throws InvalidInput on one that is only for covering.
void check_matching_method(const Run& run);

// Reserves the memory of the graph's Problem, and begins presolve.
Reservation admit_graph(const Multigraph& graph, Run& run);

// Refutes counts that need more edges than a perfect matching has. Throws InvalidInput if one is negative.
Refutation refute_by_total(const Multigraph& graph, const Counts& counts);

}  // namespace pinmatch::engine
