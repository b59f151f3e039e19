#include "engine/matching/algebraic/decide.hpp"

#include "engine/matching/algebraic/trial.hpp"

namespace pinmatch::engine {

bool decide(const Model& model, const Plan& plan, Run& run) {
  const ExecutionPlan execution = commit_to(plan, run);
  for (int trial = 0; trial < plan.trials; ++trial) {
    // The first trial all but settles it; the rest only lower the bound.
    if (trial == 0) run.progress().begin(Phase::deciding, Trial::work(plan, execution), true);
    if (trial == 1)
      run.progress().begin(Phase::confirming, Trial::work(plan, execution) * (plan.trials - 1), true);
    if (Trial(model, plan, execution, run, trial == 0).hits_target()) return true;
  }
  return false;
}

}  // namespace pinmatch::engine
