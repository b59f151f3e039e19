// The sums that take one number from each of several sets: the weights of a graph from those of its blocks.
#pragma once

#include <optional>
#include <vector>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

using WeightSet = std::vector<Wide>;  // ascending, distinct and not empty

// What is known of a set before it is built.
struct SetShape {
  Wide span;    // from the least to the greatest
  Wide step;    // divides every difference; 0 for a single weight
  double size;  // at most
};

void sort_distinct(WeightSet& weights, Run& run);

// first + i * step for each marked i.
WeightSet marked_weights(const std::vector<bool>& marked, Wide first, Wide step);

// Sets are combined in pairs, so that large ones meet only near the top, and the top need not be built to
// split one total. Add the sets and then ask one question.
class SumTree {
 public:
  explicit SumTree(Run& run) : run_(&run) {}

  void add(WeightSet set);

  WeightSet all_sums();

  // One number from each set, in the order added, with this sum. There must be two sets or more.
  std::optional<std::vector<Wide>> split(Wide total);

 private:
  // Node i + leaves is the sum of nodes 2i and 2i + 1.
  void combine_until(std::size_t roots);

  Run* run_;
  std::vector<WeightSet> nodes_;

  std::size_t combined_ = 0;
  std::vector<Reservation> reservations_;
};

SetShape shape_of(const WeightSet& set);

// The memory that a SumTree holds for a set of this size.
Reservation reserve_set(double size, Run& run);

struct SumCost {
  double scalar_steps = 0;
  double bytes = 0;  // beside the sets themselves
};

// What a SumTree takes to combine such sets until `roots` are left: one for all_sums(), two for split().
// Throws Declined if that cannot fit the limits.
SumCost cost_of_sums(std::vector<SetShape> shapes, std::size_t roots, const Run& run);

}  // namespace pinmatch::engine
