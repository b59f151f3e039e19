// What a node of the branch and bound branches on. Edges come last: where a cost or a weight belongs to a row
// or a column of a table, as a wage does, one edge of a vertex is as good as another, and ruling out one of
// them changes nothing. Choosing a decision and applying a path of them each take linear time.
#pragma once

#include <cstdint>
#include <span>

#include "engine/matching/relax/relaxation.hpp"

namespace pinmatch::engine {

// That an edge is in the matching, that a vertex is matched, or that a row's sum is at least some count; or
// the opposite. It is in the terms of the tree's root.
struct Decision {
  enum class Kind : std::uint8_t { edge, vertex, count };

  Kind kind;
  std::uint32_t subject;  // the edge, the vertex or the row
  float share;            // an estimate of the part of the parent's tree in which it holds
  std::int32_t count = 0;
  bool holds = true;  // that branch comes first
};

// Tuning: enough for 20 rows, with which the lattice costs a node about as much as its relaxation.
inline constexpr double most_lattice_steps_in_a_node = 0x1p13;

// For a presolved node below the root, whose relaxation has not closed it.
Decision choose_branch(const Model& root, const Model& node, const Adjacency& adjacency,
                       const Relaxation& relaxation, Run& run);

// The node at the end of a path of decisions.
Model node_at(const Model& root, std::span<const Decision> path);

}  // namespace pinmatch::engine
