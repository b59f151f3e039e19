// Where the flow starts: the few edges of each vertex that are cheapest at a guess of the potentials. One
// pass over the graph finds them.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/matching/relax/flow_problem.hpp"

namespace pinmatch::engine {

struct FlowCore {
  // Edges that follow each other in the graph, and have one row.
  struct Stretch {
    std::uint32_t first;
    std::uint32_t end;
    Vertex row;
  };

  std::vector<double> guess;  // by node; whole, and 0 for a row
  std::vector<std::uint32_t> edges{};
  bool has_all_edges = false;
  Wide largest_cost = 1;
  double reach = 0;  // how far the potentials may move, roughly, before other edges are wanted

  // If there are floors, the stretches hold all edges. For an edge outside the core, the graph's part of its
  // cost, less its column's guess, is then at least its row's floor.
  std::vector<Stretch> stretches{};
  std::vector<double> floors{};
};

FlowCore first_core(const Sides& sides, Run& run);

// How many edges a vertex of one side is likely to use.
double likely_edges(const Sides& sides, bool of_rows);

}  // namespace pinmatch::engine
