// The sums that take one number from each of several sets: the weights of a graph from those of its blocks.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/matching/problem.hpp"

namespace pinmatch::engine {

using WeightSet = std::vector<Wide>;  // ascending, distinct and not empty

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
  std::deque<Run::Reservation> reservations_;
};

}  // namespace pinmatch::engine
