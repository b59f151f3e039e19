#include "engine/matching/solver.hpp"

#include <algorithm>

#include "engine/matching/blocks.hpp"
#include "engine/matching/trial.hpp"
#include "engine/matching/wide_weights.hpp"
#include "engine/matching/witness.hpp"

namespace pinmatch::engine {
namespace {

// Before the decision, pieces get a small part of its cost, and seconds at most. After a "yes" they compete
// with the passes of the witness.
constexpr double early_share_for_pieces = 1.0 / 16;
constexpr double most_early_operations = 0x1p34;
constexpr double late_share_for_pieces = 2;

double early_share(WholeCost whole) {
  return std::min(early_share_for_pieces, most_early_operations / whole.operations);
}

std::optional<Outcome> take_shortcut(const Problem& problem, const Workload& workload, WholeCost whole,
                                     Run& run) {
  const bool is_wide = !problem.by_colour && workload.grid.points > wide_range;
  if (!run.tuning().shortcuts || (!is_wide && whole.operations < 0x1p22)) return std::nullopt;
  std::optional<Outcome> outcome =
      is_wide ? solve_wide_weights(problem, workload, run) : solve_by_blocks(problem, whole, run);
  if (outcome || run.plans_only()) return outcome;
  return solve_by_pieces(problem, whole, 0, early_share(whole), run);
}

bool decide(const Problem& problem, const Plan& plan, Run& run) {
  const Crew crew = commit_to(plan, run);
  for (int trial = 0; trial < plan.trials && !run.plans_only(); ++trial) {
    // The first trial all but settles it; the rest only lower the bound.
    if (trial == 0) run.begin("deciding", Trial::work(plan, crew), true);
    if (trial == 1) run.begin("confirming", Trial::work(plan, crew) * (plan.trials - 1), true);
    if (Trial(problem, plan, crew, run).hits_target()) return true;
  }
  return false;
}

std::vector<std::uint32_t> find_witness(Problem& problem, Grid grid, WholeCost whole, Run& run) {
  if (run.tuning().shortcuts) {
    std::optional<Outcome> outcome =
        solve_by_pieces(problem, whole, early_share(whole), late_share_for_pieces, run);
    if (outcome) return std::move(outcome->witness);
  }
  return recover_witness(problem, std::move(grid), run);
}

Outcome solve_shrunk(Problem& problem, Grid grid, bool is_feasible, Run& run) {
  if (grid.points == 1) return Outcome::yes(complete_with_mates(problem));
  WholeCost whole{};
  {
    Workload workload(problem, std::move(grid), Storage::envelope_or_sparse, run);
    whole = {workload.least_operations(), workload.operations_per_point(Route::lanes)};
    if (std::optional<Outcome> outcome = take_shortcut(problem, workload, whole, run)) return *outcome;
    if (is_feasible) {
      grid = std::move(workload.grid);
    } else {
      Plan plan = make_plan(std::move(workload), run.options().error, run.tuning().decision_prime_bits, run);
      if (!decide(problem, plan, run)) {
        return Outcome::no("The coefficient that counts such matchings was zero in " +
                               count_of(plan.trials, "random trial") + ".",
                           plan.error_bound);
      }
      grid = std::move(plan.grid);
    }
  }
  if (!run.wants_witness()) return Outcome::yes({});
  try {
    return Outcome::yes(find_witness(problem, std::move(grid), whole, run));
  } catch (const Stopped& stopped) {
    const std::string addition = " The determinants had said yes, but the witness was not yet recovered.";
    const std::string reason = stopped.what();
    throw Stopped(reason.ends_with(addition) ? reason : reason + addition);
  }
}

}  // namespace

Outcome solve_problem(Problem problem, Effort effort, Run& run) {
  run.begin("shrinking", 0);
  auto [refutation, grid] = shrink(problem, effort, run);
  return refutation ? Outcome::no(*refutation) : solve_shrunk(problem, std::move(grid), false, run);
}

double operations_per_trial(Problem problem, Effort effort, Run& run) {
  auto [refutation, grid] = shrink(problem, effort, run);
  if (refutation || grid.points == 1) return 0;
  return Workload(problem, std::move(grid), Storage::envelope_or_sparse, run).least_operations();
}

std::vector<std::uint32_t> solve_feasible(Problem problem, Run& run) {
  const Shrunk shrunk = shrink(problem, Effort::economical, run);
  // A shortcut's "no" is only bad luck, and it leaves the problem as it was.
  Outcome outcome = Outcome::no({}, 1);
  while (!shrunk.refutation && outcome.error_bound > 0)
    outcome = solve_shrunk(problem, shrunk.grid, true, run);
  if (!outcome.found) throw std::logic_error("a block lost a weight of its spectrum");
  return std::move(outcome.witness);
}

}  // namespace pinmatch::engine
