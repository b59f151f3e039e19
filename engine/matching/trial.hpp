// One random choice of a field element for every arc, and the determinants that go with it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/evaluator.hpp"
#include "engine/matching/plan.hpp"
#include "engine/team.hpp"

namespace pinmatch::engine {

class Trial {
 public:
  // An arc's element depends on the seed, the trial's number and the user's edge, and on nothing else.
  Trial(const Problem& problem, const Plan& plan, Run& run);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  // One thread's means of taking determinants.
  class Worker {
   public:
    Worker(const Trial& trial, const Crew& crew);

    // The evaluator, set to these points.
    algebra::Evaluator& at(PointRange range);

   private:
    algebra::Evaluator evaluator_;
    MonomialWalk terms_;
  };

  // The target's coefficient, times the number of points. Nonzero proves that the target can be met.
  algebra::Residue coefficient(const Crew& crew, Run& run) const;

  // det(y) / y^target at every point.
  void evaluate(const Crew& crew, std::span<algebra::Residue> values, Run& run) const;

 private:
  template <class Consume>
  void evaluate_share(const Crew& crew, Share& share, Pulse& pulse, Consume consume) const;

  const Plan* plan_;
  std::vector<algebra::Residue> elements_;
  algebra::MatrixFamily family_;
};

}  // namespace pinmatch::engine
