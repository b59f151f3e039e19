#include "engine/matching/solver.hpp"

#include "engine/matching/plan.hpp"
#include "engine/matching/trial.hpp"
#include "engine/matching/wide_weights.hpp"
#include "engine/matching/witness.hpp"

namespace pinmatch::engine {
namespace {

bool decide(const Problem& problem, const Plan& plan, Run& run) {
  const Crew crew = commit_to(plan, run);
  const double per_trial = plan.grid.points * plan.layout.envelope.operations();
  for (int trial = 0; trial < plan.trials; ++trial) {
    // The first trial all but settles it; the rest only lower the bound.
    if (trial == 0) run.begin("deciding", per_trial, true);
    if (trial == 1) run.begin("confirming", per_trial * (plan.trials - 1), true);
    if (Trial(problem, plan, run).coefficient(crew, run) != 0) return true;
  }
  return false;
}

}  // namespace

Outcome solve_problem(Problem problem, Effort effort, Run& run) {
  run.begin("shrinking", 0);
  auto [refutation, grid] = shrink(problem, effort, run);
  if (refutation) return Outcome::no(*refutation);
  if (grid.points == 1) return Outcome::yes(complete_with_mates(problem));
  if (!problem.by_colour && grid.points > wide_range && run.tuning().shortcuts) {
    if (std::optional<Outcome> outcome = solve_wide_weights(problem, grid.points, run)) return *outcome;
  }

  {
    Plan plan =
        make_plan(problem, std::move(grid), run.options().error, run.tuning().decision_prime_bits, run);
    if (!decide(problem, plan, run)) {
      return Outcome::no("The coefficient that counts such matchings was zero in " +
                             count_of(plan.trials, "random trial") + ".",
                         plan.error_bound);
    }
    grid = std::move(plan.grid);
  }
  if (!run.options().witness) return Outcome::yes({});
  try {
    return Outcome::yes(recover_witness(problem, std::move(grid), run));
  } catch (const Stopped& stopped) {
    throw Stopped(stopped.what() +
                  std::string(" The determinants had said yes, but the witness was not yet recovered."));
  }
}

}  // namespace pinmatch::engine
