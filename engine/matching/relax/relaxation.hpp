// The Lagrangian relaxation of a model's rows, and the search for its best multipliers. Its bound is the
// optimum of the linear relaxation, with all of Edmonds' odd-set inequalities.
//
// The method is a proximal bundle method: the subproblem gives a matching for some multipliers, and the
// master gives the next multipliers from the matchings so far. No useful bound on the number of rounds is
// known, and with m rows it is mostly a small multiple of m.
//
// Without an objective the only question is whether some multipliers refute the model, and they exist exactly
// if the ranges miss the convex hull of the matchings' sums. Otherwise, of multipliers of one size, those
// with the least slack are the best: they rule out the most edges, and tell a walk where to look.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/matching/model/proof.hpp"
#include "engine/matching/relax/master.hpp"
#include "engine/matching/relax/subproblem.hpp"

namespace pinmatch::engine {

// In units of cost for each typical entry of a row. A model without an objective needs none.
struct WarmStart {
  std::vector<double> multipliers{};
  double radius = 1;  // how far the second multipliers are from these
};

class Relaxation {
 public:
  // The subproblem must outlive it. A pruned exact model starts from its mates.
  Relaxation(Subproblem& subproblem, const WarmStart& start, Run& run);

  // One round. It offers the incumbent its matching, and returns false if there is none.
  bool improve(Incumbent& incumbent);
  bool has_converged() const { return has_converged_; }

  // Rounds until it has converged or has taken so many steps, and at least one in all. Returns false if the
  // model has no solution that the incumbent wants.
  bool solve(Incumbent& incumbent, double most_steps = HUGE_VAL);

  // The model has gained edges, so the bounds so far are void. The next multipliers are those of the best.
  void forget_bounds();

  // After a round.
  const DualBound& bound() const { return *best_; }
  DualBound take_bound() { return std::move(*best_); }
  const std::vector<double>& best_multipliers() const { return best_multipliers_; }

  // For a pruned exact model: the matching that walks should start from.
  const std::vector<EdgeIndex>& start_of_walks() const {
    return nearest_.empty() ? best_->matching : nearest_;
  }

  // For any other: the matchings that the relaxation's solution mixes, each by its edges' originals.
  struct Part {
    double share;
    const std::vector<std::uint32_t>* edges;
  };
  std::vector<Part> mix() const;
  std::vector<double> shares() const;  // by edge

  // For a bound that shows that there is no solution at any cost: one with the scale 0 and small multipliers,
  // which a person can read. `solve` stands in for the subproblem.
  DualBound simple_refutation(const std::function<DualBound(Multipliers)>& solve) const;

  double steps() const {
    return static_cast<double>(subproblem_->steps() + (master_ ? master_->steps() : 0));
  }

 private:
  const Model& model() const { return subproblem_->model(); }
  Multipliers rounded_trial() const;
  void add_to_master(std::span<const EdgeIndex> matching);
  void solve_master();
  bool is_mix_within_ranges() const;
  void seek_nearest_point();
  void ascend(double value, bool is_best);

  Subproblem* subproblem_;
  Run* run_;
  ProgressPoll poll_;
  bool is_exact_;  // and pruned
  std::optional<DualBound> best_;
  std::vector<double> best_multipliers_;  // by row
  std::vector<double> trial_;
  bool has_converged_ = false;

  // The master has only the rows that are not open. Its numbers are differences from an end of each range and
  // from the first cost, taken in integers, so that an excess of 1 shows beside sums of any size.
  std::optional<Master> master_;
  std::vector<std::uint32_t> priced_rows_;
  std::vector<Wide> origins_;
  Wide first_cost_ = 0;
  std::vector<std::vector<std::uint32_t>> matchings_;  // by the master's numbers
  double radius_;
  double step_ = 0;
  double best_value_ = -HUGE_VAL;
  double expected_value_ = 0;  // of the trial
  int rounds_ = 0;
  int rounds_without_gain_ = 0;
  int gains_in_a_row_ = 0;
  double distance_ = HUGE_VAL;  // of the mix from the ranges, squared
  std::vector<EdgeIndex> nearest_;
  double nearest_distance_ = HUGE_VAL;
};

// What a Relaxation takes beside model_bytes(), if it keeps a mix of matchings of so many vertices.
double relaxation_bytes(const Model& frame, double vertices);

// For a bound with the scale 0: drops the edges that its slack rules out, if they are so many that presolving
// again pays.
bool fix_by_reduced_cost(Model& model, const DualBound& bound, Proof& proof, Run& run);

}  // namespace pinmatch::engine
