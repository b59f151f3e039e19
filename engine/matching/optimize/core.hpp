// A core: the part of a model on some of its edges, perhaps with others fixed.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/optimize/model.hpp"
#include "engine/matching/presolve/cheapest.hpp"

namespace pinmatch::engine {

// A matching by its edges' indices in the user's graph.
struct Solution {
  Wide cost;
  std::vector<std::uint32_t> edges;
};

struct Core {
  // Has all of the model's vertices. The edges may come in any order, and more than once.
  Core(const Model& its_model, std::span<const std::uint32_t> edges, Run& run);

  Exposure exposure() const { return {left, is_optional}; }

  // Takes the intervals and the optional vertices from the model again, once that has its size.
  void follow(const Model& sized);

  // The core's edges for these of the user's graph, which come in the order of a matching of the core.
  std::vector<EdgeIndex> edges_within(std::span<const std::uint32_t> originals) const;

  // What these edges of the core add to each row, and what they cost.
  std::vector<Wide> sums_of(std::span<const EdgeIndex> matching) const;
  Wide cost_of(std::span<const EdgeIndex> matching) const;

  // With the fixed edges. Nothing unless every row is within its interval.
  std::optional<Solution> solution_of(std::span<const EdgeIndex> matching) const;

  // Fixes each edge that is the last of a vertex that must be matched, and removes the vertices that have no
  // edge left. Narrows the interval of the weight. Returns false if that shows that there is no solution.
  bool shrink(Run& run);

  const Model* model;
  Problem graph;  // an edge's value is its original, and there are no constraints
  Vertex left;
  std::vector<std::uint8_t> is_optional;
  std::vector<Interval> intervals;  // less what the fixed edges add
  Wide fixed_cost = 0;
};

// An upper bound on what a core of this size takes, with its pricing and its ascent.
double core_bytes(const Model& model, double vertices, double edges);

}  // namespace pinmatch::engine
