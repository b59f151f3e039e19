// The best way to use the edges of a small graph with capacities, by backtracking over how often each edge is
// used. Tutte's gadget has each such way many times over, once for each order of a vertex's places, and a
// search there may have to visit them all. The time is exponential in the edges.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/runtime/run.hpp"
#include "problems/capacities.hpp"

namespace pinmatch::engine {

struct EdgeUses {
  bool is_decided = false;  // if not, the steps ran out
  bool is_feasible = false;
  Matching edges{};
  std::vector<std::int64_t> amounts{};  // beyond each edge's lower end
};

// It gives up after a tenth of a second or so. The question's gadget must be within the limits of a graph.
EdgeUses enumerate_edge_uses(const problems::Remainder& remainder, Run& run);

}  // namespace pinmatch::engine
