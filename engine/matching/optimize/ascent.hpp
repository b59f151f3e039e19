// Finds the multipliers that give the best Lagrangian bound. The caller prices a core under tariff(), and
// reports the cheapest matching, until the ascent has converged. That bound is the optimum of the linear
// relaxation, with all of Edmonds' odd-set inequalities.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/matching/optimize/master.hpp"
#include "engine/matching/optimize/priced_core.hpp"

namespace pinmatch::engine {

class Ascent {
 public:
  // Both are in units of cost for each unit of a row's largest part: the first multipliers, and how far the
  // next may be from them.
  Ascent(const Model& model, std::vector<double> start, double radius, Run& run);

  Tariff tariff() const;

  // Returns whether this pricing has the best bound so far.
  bool report(const Core& core, const Pricing& pricing);
  bool has_converged() const { return has_converged_; }

  // The core has gained edges, so the bounds so far are void. The next tariff is that of the best.
  void forget_bounds();

  const std::vector<double>& best_multipliers() const { return centre_; }

  // The matchings that the relaxation's solution mixes, each by its edges' indices in the user's graph.
  struct Part {
    double share;
    const std::vector<std::uint32_t>* edges;
  };
  std::vector<Part> mix() const;

  std::uint64_t steps() const { return master_ ? master_->steps() : 0; }

 private:
  void add_to_master(const Core& core, const Pricing& pricing);
  bool is_held_by_box() const;
  void find_next();

  const Model* model_;
  ProgressPoll poll_;
  double cost_unit_;  // of the master's numbers
  std::vector<double> centre_;
  std::vector<double> trial_;
  double radius_;
  std::optional<Master> master_;
  std::vector<Interval> intervals_;
  std::vector<std::vector<std::uint32_t>> matchings_;  // by the master's numbers
  Wide first_cost_ = 0;
  std::vector<Wide> first_sums_;
  double best_ = -HUGE_VAL;  // the bound, less the first matching's cost
  int reports_without_gain_ = 0;
  bool has_converged_ = false;
};

}  // namespace pinmatch::engine
