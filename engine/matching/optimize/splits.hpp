// What a node of the branch and bound splits on. Edges come last: where a cost or a weight belongs to a row
// or a column, as a wage does, one edge of a vertex is as good as another, and ruling out one of them changes
// nothing.
#pragma once

#include <cstdint>
#include <span>

#include "engine/matching/optimize/ascent.hpp"
#include "engine/matching/search/search_tree.hpp"

namespace pinmatch::engine {

// The relaxation's solution has a fraction of it.
struct Split {
  enum class Kind { edge, vertex, count };

  Kind kind;
  std::uint32_t
      subject;   // an edge of the user's graph; one at the vertex; or the row of the size or of a colour
  double share;  // of the branch that has the edge, matches the vertex, or has at least the count
  std::int32_t count =
      0;  // with the fixed edges; for a vertex, 0 or 1 for the lower or the higher end of that edge
};

Split choose_split(const Core& core, const Ascent& ascent, const Pricing& pricing);

// For a split of a node below this core.
Decision decision_for(const Split& split, const Core& core);

// The node at the end of a path of such decisions.
Core node_at(Core core, std::span<const Decision> path);

}  // namespace pinmatch::engine
