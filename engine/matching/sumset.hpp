// The sums that take one number from each of several sets: the weights of a graph from those of its blocks.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/matching/problem.hpp"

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

  // For a plan alone. The questions then record what they would cost, and their answers mean nothing.
  void foresee(SetShape shape);

  WeightSet all_sums();

  // One number from each set, in the order added, with this sum. There must be two sets or more.
  std::optional<std::vector<Wide>> split(Wide total);

 private:
  void keep(WeightSet set);

  // Node i + leaves is the sum of nodes 2i and 2i + 1.
  void combine_until(std::size_t roots);

  // If a plan alone is wanted and the work is not slight, records its cost and returns true.
  bool stop_at_plan(std::size_t roots);

  Run* run_;
  std::vector<WeightSet> nodes_;
  std::vector<SetShape> foreseen_;  // the same nodes, for a plan alone
  std::size_t combined_ = 0;
  std::deque<Run::Reservation> reservations_;
};

}  // namespace pinmatch::engine
