// Presolve drops the edges that are in no solution and fixes those that are in all. Every solution survives,
// so a refutation from here is certain. Without optional vertices it *prunes* the edges that are in no
// perfect matching, which in a bipartite graph is the Dulmage-Mendelsohn decomposition. Each pass finds one
// matching and is otherwise linear in the edges, and there is another only if a colour has had its share and
// lost its edges.
#pragma once

#include <optional>

#include "engine/matching/model/proof.hpp"

namespace pinmatch::engine {

// Sets model.mate to a perfect matching, or says why there is none.
Refutation find_perfect_matching(Model& model, Proof& proof, Run& run);

// In a general graph, linear time finds the edges that are not even in a fractional perfect matching. Finding
// the rest takes a search for each vertex, and on a very large graph it stops early.
enum class Pruning { linear, thorough };

// It leaves the adjacency of what remains in `kept`. Only for a model without optional vertices does it set
// the mates, and can a proof record it.
Refutation presolve(Model& model, Pruning pruning, Proof& proof, Run& run,
                    std::optional<Adjacency>* kept = nullptr);

}  // namespace pinmatch::engine
