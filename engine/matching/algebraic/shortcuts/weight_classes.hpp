// Weight classes: the edges of one weight form a class, and a graph with few classes is a coloured graph. A
// target then stands for the count vectors that reach it, which are the solutions of a small knapsack
// model. With powers of a base above n, as in the reduction from covering, there is one: the target's
// digits.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

struct WeightClass {
  std::int64_t weight;
  std::int64_t most;  // no matching has more edges of this weight
};

// How many edges a matching has of each class.
using CountVector = std::vector<Row>;

struct ClassCounts {
  std::vector<WeightClass> classes;
  std::vector<CountVector> vectors;  // all that reach the target with one edge for each pair of vertices
};

// By descending weight; none if they are too many to be of use.
std::vector<WeightClass> find_weight_classes(const Model& model);

// Nothing if the classes or the vectors are too many, or too hard to list.
std::optional<ClassCounts> find_class_counts(const Model& model);

// The model with each edge's weight replaced by the entry of `values` for its class.
Model relabelled(Model model, const std::vector<WeightClass>& classes,
                 const std::vector<std::int64_t>& values, Run& run);

// The model of finding a matching with these counts, with the classes as colours.
Model with_counts(const Model& model, const std::vector<WeightClass>& classes, const CountVector& counts,
                  Run& run);

// Solves that for each vector in turn.
Outcome solve_by_classes(const Model& model, const ClassCounts& counts, Outcome (*solve)(Model, Run&),
                         Run& run);

}  // namespace pinmatch::engine
