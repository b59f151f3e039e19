// Presolve drops the edges that are in no solution and fixes those that are in all. Every solution survives,
// so a refutation from here is certain. Each pass finds one matching and is otherwise linear in the edges,
// and there is another only if a colour has lost its edges.
#pragma once

#include "engine/matching/model/prune.hpp"

namespace pinmatch::engine {

// Prunes the graph, and drops the colours that have had their share. It leaves the adjacency of what remains.
// A proof can record this only for a model without optional vertices.
Refutation presolve(Model& model, Pruning pruning, std::optional<Adjacency>& adjacency, Proof& proof,
                    Run& run);

}  // namespace pinmatch::engine
