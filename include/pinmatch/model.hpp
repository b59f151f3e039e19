// The plain structs from which a question about matchings is built.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pinmatch {

// Both ends are included, and either may be left out.
struct Range {
  std::optional<std::int64_t> least{};
  std::optional<std::int64_t> most{};
};

// How many pairs a vertex is in, and how often an edge is used, where that is not once (a b-matching). An
// edge that is used several times counts so many times in the size, the cost, the weight and the counts.
//
//   pinmatch::Goal goal;
//   goal.capacities.per_left = {{3, 3}};   // three reviewers for each paper
//   goal.capacities.per_right = {{2, 6}};  // two to six papers for each reviewer
//
// Each list is empty, or has one entry for all, or has one for each vertex or edge.
struct Capacities {
  // Where the list is empty, a vertex is in exactly one pair; or in at most one, if the goal has a size other
  // than `perfect`.
  std::vector<Range> per_left{};
  std::vector<Range> per_right{};
  std::vector<Range> per_vertex{};  // of a general graph

  std::vector<Range> per_edge{};  // where it is empty, at most once

  // For a goal with an objective and the size `any`: what a vertex that is in no pair adds to the cost. These
  // are real costs, with 0.1 as a tenth. Here and below, the right side's vertices follow the left side's.
  std::vector<double> unmatched{};

  std::function<std::string(std::int64_t)> vertex_name{};  // optional: what messages call the vertices
};

}  // namespace pinmatch
