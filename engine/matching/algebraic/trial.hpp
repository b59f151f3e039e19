// One random choice of a field element for every edge, and the determinants that go with it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "algebra/evaluator.hpp"
#include "engine/matching/algebraic/execution.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "engine/runtime/team.hpp"

namespace pinmatch::engine {

class Trial {
 public:
  // An edge's element depends on the seed, the trial's number, the prime and the user's edge, and on nothing
  // else. The `first` trial of a decision takes the plan's opening, if it has one.
  Trial(const Model& model, const Plan& plan, const ExecutionPlan& execution, Run& run, bool first = false);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  // One thread's means of taking determinants in the lanes.
  class LaneEvaluator {
   public:
    explicit LaneEvaluator(const Trial& trial);

    // The evaluator, set to these points.
    algebra::Evaluator& at(PointRange range);

   private:
    algebra::Evaluator evaluator_;
    MonomialWalk terms_;
  };

  // Whether the target's coefficient is nonzero, which proves that the target can be met.
  bool hits_target();

  // For a grid of one axis: calls mark(i) if the coefficient i steps above the target is nonzero.
  void find_support(const std::function<void(std::uint64_t)>& mark);

  // Whether the processes share this trial's points. All must ask, with the same scheme to judge its size by.
  bool agrees_to_share(Scheme judged);

  // What a trial reports to the run as its work.
  static double work(const Plan& plan, const ExecutionPlan& execution);

 private:
  // Given a point, the determinant there as a polynomial in the pencil's variable (or else as a constant),
  // and the value of 1 / y^target on the other axes. It is called on many threads, each with its own total.
  using Consumer = std::function<void(std::uint64_t, std::span<const algebra::Residue>, algebra::Residue,
                                      algebra::Residue& total)>;

  // The sum of the totals. `by_point` is what `consume` fills, if anything. If a single matrix meets a zero
  // pivot, returns nothing and moves the trial to the lanes.
  std::optional<algebra::Residue> evaluate_points(const Consumer& consume,
                                                  std::span<algebra::Residue> by_point = {});
  void evaluate_lanes(Share& share, ProgressPoll& poll, const Consumer& consume,
                      algebra::Residue& total) const;
  bool evaluate_matrices(Share& share, ProgressPoll& poll, const Consumer& consume,
                         algebra::Residue& total) const;
  void prepare_lanes();
  const algebra::Kernel& kernel() const;

  const Plan* plan_;
  const GridField* in_;
  ExecutionPlan execution_;
  Run* run_;
  std::uint64_t fingerprint_;  // of the elements
  bool may_share_ = true;
  std::vector<algebra::Residue> elements_;
  std::optional<algebra::MatrixFamily> family_;
};

}  // namespace pinmatch::engine
