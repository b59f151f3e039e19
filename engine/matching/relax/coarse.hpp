// A first guess at the potentials of a dense bipartite graph, from a smaller one (a multiscale method). Where
// all rows prefer the same columns, as with the costs i * j, the cheapest edges say nothing about the
// optimum, and a core would need many rounds of pricing to find it. This takes three passes over the graph,
// and the solution of one with a ninth of its edges.
#pragma once

#include <vector>

#include "engine/matching/model/formulation.hpp"

namespace pinmatch::engine {

// Doubled, for the costs alone.
std::vector<Wide> coarse_potentials(const Formulation& formulation, Run& run);

}  // namespace pinmatch::engine
