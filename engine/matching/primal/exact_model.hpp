// Where many matchings tie, there are too many exchanges to list, but solutions are plentiful. The walks find
// one, if they are given a single point of the ranges and a graph with perfect matchings. Making that model
// takes linear time.
#pragma once

#include <optional>
#include <span>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

struct ExactModel {
  Model model;  // its edges' originals are indices of the other model's edges, or past those for padding
  bool is_relaxation;  // whether it has a solution if the other does
};

// Whether the weight is the only row that binds.
bool has_only_a_weight(const Model& model);

// The point is near these sums: one for each row, and then the size. It has the weight if that is the only
// row, and otherwise the counts.
//
// If some vertices are optional, the padding is a mirror image of the graph, and an edge from each optional
// vertex to its image. Any matching, its image and the edges at its unmatched vertices then make a perfect
// one.
std::optional<ExactModel> exact_model_near(const Model& model, std::span<const double> sums, Run& run);

}  // namespace pinmatch::engine
