// The nodes of the branch and bound, and the decisions that lead to them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "engine/matching/relax/relaxation.hpp"
#include "engine/runtime/first_success.hpp"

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

// Offers the incumbent the solutions that it meets. Returns nothing if the node is closed.
std::optional<Decision> examine_node(const Model& root, std::span<const Decision> path,
                                     const WarmStart& start, Incumbent& incumbent, Attempt& attempt,
                                     Run& run);

// For any node below this root.
double node_bytes(const Model& root);

}  // namespace pinmatch::engine
