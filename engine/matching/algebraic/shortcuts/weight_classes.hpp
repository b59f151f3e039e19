// Counts and weights stand in for each other. The edges of one weight form a class, and a graph with few
// classes is a coloured graph. A target then stands for the count vectors that reach it, which are the
// solutions of a small knapsack problem. With powers of a base above n, as in the reduction from covering,
// there is one: the target's digits. The other way round, counts are the digits of one weight in a mixed
// radix.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/matching/algebraic/shortcuts/sumset.hpp"

namespace pinmatch::engine {

struct WeightClass {
  std::int64_t weight;
  std::int64_t most;  // no matching has more edges of this weight
};

// How many edges a matching has of each class.
using CountVector = std::vector<Row>;

struct ClassCounts {
  std::vector<WeightClass> classes;  // by descending weight
  std::vector<CountVector> vectors;  // all that reach the target with one edge for each pair of vertices
};

// Nothing if the classes or the vectors are too many, or too hard to list.
std::optional<ClassCounts> find_class_counts(const Model& model);

// The model that asks for these counts, with the classes as colours.
Model with_counts(const Model& model, const std::vector<WeightClass>& classes, const CountVector& counts,
                  Run& run);

// Solves that for each vector in turn.
Outcome solve_by_classes(const Model& model, const ClassCounts& counts, Outcome (*solve)(Model, Run&),
                         Run& run);

// A digit for each count but the one of widest range, which follows from the others. Within the rows' bounds,
// no two vectors of counts have the same weight.
struct MixedRadix {
  explicit MixedRadix(std::span<const Row> counts);

  std::vector<std::int64_t> weights;  // by count; 0 if it has no digit
  double range = 1;                   // of the matchings' weights; infinity if past max_points
};

// Small stand-ins for few distinct weights, whose spectrum gives the true one. With the weights 7, 1000 and
// 10^9 and four pairs, they are 0, 1 and 5 in some order, and 25 points replace billions.
class Surrogates {
 public:
  explicit Surrogates(const Model& block);

  double range() const { return classes_.empty() ? HUGE_VAL : radix_.range; }
  Model apply(Model block, Run& run) const;
  WeightSet true_weights(WeightSet surrogates, Run& run) const;

 private:
  std::vector<WeightClass> classes_;  // none if they are too many
  MixedRadix radix_;
  Wide pairs_;
};

}  // namespace pinmatch::engine
