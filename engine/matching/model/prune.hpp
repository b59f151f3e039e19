// Finds which edges are in no perfect matching and which are in all, whatever the weights. For a bipartite
// graph this is the Dulmage-Mendelsohn decomposition, which takes linear time once there is one perfect
// matching. All of this is for a model without optional vertices.
#pragma once

#include <optional>
#include <vector>

#include "engine/matching/model/proof.hpp"

namespace pinmatch::engine {

// Sets model.mate to a perfect matching, or says why there is none.
Refutation find_perfect_matching(Model& model, Proof& proof, Run& run);

// In a general graph, linear time finds the edges that are not even in a fractional perfect matching. Finding
// the rest takes a search for each vertex, and on a very large graph it stops early.
enum class Pruning { linear, thorough };

// The same; then drops the edges that are in no perfect matching and takes those that are in all.
Refutation prune(Model& model, Pruning pruning, Proof& proof, Run& run);

// The same, and it leaves the pruned model's adjacency, which often is the one that it has used.
Refutation prune(Model& model, Pruning pruning, std::optional<Adjacency>& adjacency, Proof& proof, Run& run);

// The numbers of vertices in the connected parts.
std::vector<std::size_t> block_sizes(const Model& model);

// The connected parts of a pruned model with one exact weight, each with target 0 and nothing taken.
std::vector<Model> split_into_blocks(const Model& model);

}  // namespace pinmatch::engine
