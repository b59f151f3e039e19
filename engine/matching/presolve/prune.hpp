// Finds which edges are in no perfect matching and which are in all, whatever the weights. For a bipartite
// graph this is the Dulmage-Mendelsohn decomposition.
#pragma once

#include <vector>

#include "engine/matching/presolve/problem.hpp"

namespace pinmatch::engine {

// Sets problem.mate to a perfect matching, or says why there is none.
Refutation find_perfect_matching(Problem& problem, Run& run);

// The same; then drops the edges that are in no perfect matching and takes those that are in all. (In a very
// large general graph some unusable edges may stay, because finding them takes a search per vertex.)
Refutation prune(Problem& problem, Run& run);

// The numbers of vertices in the connected parts.
std::vector<std::size_t> block_sizes(const Problem& problem);

// The connected parts of a pruned weight problem, each with target 0 and nothing taken.
std::vector<Problem> split_into_blocks(const Problem& problem);

}  // namespace pinmatch::engine
