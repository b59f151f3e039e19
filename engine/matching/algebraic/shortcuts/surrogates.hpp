// Small stand-ins for few distinct weights. A matching's surrogate weight is a mixed-radix number whose
// digits count its edges of each weight class, so the spectrum of the surrogates gives the true one. With the
// weights 7, 1000 and 10^9 and four pairs, they are 0, 1 and 5 in some order, and 25 points replace billions.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "engine/matching/algebraic/grid.hpp"
#include "engine/matching/algebraic/shortcuts/sumset.hpp"
#include "engine/matching/algebraic/shortcuts/weight_classes.hpp"

namespace pinmatch::engine {

class Surrogates {
 public:
  explicit Surrogates(const Model& block) : classes_(find_weight_classes(block)), pairs_(block.pairs()) {
    if (classes_.empty()) return;
    // The most plentiful weight stands as 0; its count follows from the others.
    spare_ = static_cast<std::size_t>(
        std::max_element(classes_.begin(), classes_.end(),
                         [](WeightClass a, WeightClass b) { return a.most < b.most; }) -
        classes_.begin());
    range_ = 1;
    for (std::size_t i = 0; i < classes_.size() && range_ <= max_points; ++i) {
      values_.push_back(i == spare_ ? 0 : static_cast<std::int64_t>(range_));
      if (i != spare_) range_ *= static_cast<double>(classes_[i].most + 1);
    }
  }

  double range() const { return range_ <= max_points ? range_ : std::numeric_limits<double>::infinity(); }
  Model apply(const Model& block, Run& run) const { return relabelled(block, classes_, values_, run); }

  WeightSet true_weights(WeightSet surrogates, Run& run) const {
    for (Wide& weight : surrogates) weight = true_weight(weight);
    sort_distinct(surrogates, run);
    return surrogates;
  }

 private:
  Wide true_weight(Wide surrogate) const {
    Wide weight = pairs_ * classes_[spare_].weight;
    for (std::size_t i = 0; i < classes_.size(); ++i) {
      if (i == spare_) continue;
      weight += surrogate / values_[i] % (classes_[i].most + 1) *
                (Wide{classes_[i].weight} - classes_[spare_].weight);
    }
    return weight;
  }

  std::vector<WeightClass> classes_;
  Wide pairs_;
  std::size_t spare_ = 0;
  std::vector<std::int64_t> values_;
  double range_ = std::numeric_limits<double>::infinity();
};

}  // namespace pinmatch::engine
