// A few matched pairs whose rows separate a sparse graph: once each of those rows has its edge, the rest
// falls into two parts of similar size. A pair is given by its lower vertex, which in a bipartite graph is
// its only row.
#pragma once

#include <span>
#include <vector>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

// The smallest that a cut near the middle of the banded order gives. The model must be pruned.
std::vector<Vertex> find_separator(const Model& model, Run& run);

// The other pairs that the edges of these pairs' rows lead to, followed by these.
std::vector<Vertex> after_neighbours(std::span<const Vertex> pairs, const Model& model,
                                     const Adjacency& adjacency);

}  // namespace pinmatch::engine
