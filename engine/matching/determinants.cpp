// The algebraic method, as docs/determinants.md lists it: presolve, the shortcuts, the decision by
// determinants, and the witness. forecaster.cpp takes the same steps without the determinants.
#include "engine/matching/determinants.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "engine/matching/algebraic/pass_choice.hpp"
#include "engine/matching/algebraic/plan.hpp"
#include "engine/matching/algebraic/shortcuts/shortcuts.hpp"
#include "engine/matching/algebraic/trial.hpp"
#include "engine/matching/algebraic/witness.hpp"
#include "engine/matching/model/presolve.hpp"
#include "engine/matching/primal/enumerate.hpp"
#include "problems/wording.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. Pieces cannot give a "no", so before the decision they get a small part of its cost, and seconds at
// most. After a "yes" they compete with the witness, which costs a few decisions. To measure these again,
// time `match --target` on a large band graph, with a central target and with an impossible one.
constexpr double early_share_for_pieces = 1.0 / 16;
constexpr double most_early_operations = 0x1p34;
constexpr double late_share_for_pieces = 2;
constexpr double late_share_beside_dissection = 0.25;  // since the pieces are tried again in each part

// A stop whose reason says already that the determinants had found a solution.
class StoppedInWitness : public Stopped {
 public:
  using Stopped::Stopped;
};

std::vector<std::uint32_t> solve_feasible(Model model, Run& run);

Outcome solve_thoroughly(Model model, Run& run) {
  Proof unrecorded;
  return solve_by_determinants(std::move(model), Effort::thorough, unrecorded, run);
}

double early_share(WholeCost whole) {
  return std::min(early_share_for_pieces, most_early_operations / whole.operations);
}

// Then the spectrum of that block would cost about as much as the whole, and leave as much to do.
bool has_giant_block(const Model& model) {
  return 4 * std::ranges::max(block_sizes(model)) > 3 * std::size_t{model.vertices};
}

std::optional<Outcome> take_shortcut(const Model& model, const Workload& workload, bool is_feasible,
                                     Run& run) {
  const Shortcuts shortcuts = choose_shortcuts(model, workload, run);
  const WholeCost whole = whole_cost(workload);
  std::optional<Outcome> outcome;
  if (shortcuts.tries_blocks && !(is_feasible && suits_dissection(model) && has_giant_block(model)))
    outcome = solve_by_blocks(model, shortcuts.rival, is_feasible ? error_if_harmless : run.error(),
                              solve_feasible, run);
  if (!outcome && shortcuts.tries_enumeration)
    outcome = Enumerator(model, run).solve(enumeration_budget(shortcuts.rival.operations));
  if (!outcome && shortcuts.class_counts)
    outcome = solve_by_classes(model, *shortcuts.class_counts, solve_thoroughly, run);
  if (!outcome && shortcuts.tries_pieces)
    outcome = solve_by_pieces(model, whole, 0, early_share(whole), solve_feasible, run);
  return outcome;
}

std::optional<std::vector<std::uint32_t>> witness_by_blocks(const Model& model, const Grid& grid, Run& run) {
  if (has_giant_block(model)) return std::nullopt;
  const WholeCost whole = whole_cost({grid, make_layout(model, grid, Storage::envelope_or_sparse, run)});
  std::optional<Outcome> outcome = solve_by_blocks(model, whole, error_if_harmless, solve_feasible, run);
  if (outcome && outcome->found) return std::move(outcome->witness);
  run.progress().begin(Phase::recovering_witness, 0);
  return std::nullopt;
}

Outcome find_witness(Model& model, Grid grid, WholeCost whole, Run& run) {
  try {
    std::optional<Outcome> outcome;
    if (run.switches().shortcuts)
      outcome =
          solve_by_pieces(model, whole, early_share(whole),
                          suits_dissection(model) ? late_share_beside_dissection : late_share_for_pieces,
                          solve_feasible, run);
    const PartsSolver solve_parts = [&](const Model& rest, const Grid& its_grid) {
      return witness_by_blocks(rest, its_grid, run);
    };
    return outcome ? std::move(*outcome)
                   : Outcome::yes(recover_witness(model, std::move(grid), solve_parts, run));
  } catch (const StoppedInWitness&) {
    throw;
  } catch (const Stopped& stopped) {
    throw StoppedInWitness(
        stopped.what() +
        std::string(" The determinants had said yes, but the witness was not yet recovered."));
  }
}

// The decision (Mulmuley, Vazirani and Vazirani), repeated until the plan's error bound holds. True is
// certain, and false is wrong with probability at most plan.error_bound.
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

Outcome solve_prepared(Model& model, Grid grid, bool is_feasible, Run& run) {
  if (grid.points == 1) return Outcome::yes(complete_with_mates(model));
  WholeCost whole{};
  {
    Workload workload(model, std::move(grid), Storage::envelope_or_sparse, run);
    whole = whole_cost(workload);
    if (std::optional<Outcome> outcome = take_shortcut(model, workload, is_feasible, run)) return *outcome;
    if (is_feasible) {
      grid = std::move(workload.grid);
    } else {
      Plan plan = make_plan(std::move(workload), run.error(), run.switches().decision_prime_bits, run);
      if (!decide(model, plan, run)) {
        return Outcome::no("The coefficient that counts such matchings was zero in " +
                               problems::plural(plan.trials, "random trial") + ".",
                           plan.error_bound);
      }
      grid = std::move(plan.grid);
    }
  }
  return run.wants_witness() ? find_witness(model, std::move(grid), whole, run) : Outcome::yes({});
}

// The user's edges of a solution, for a model that is known to have one.
std::vector<std::uint32_t> solve_feasible(Model model, Run& run) {
  Proof unrecorded;
  const Prepared prepared = prepare(model, Effort::economical, unrecorded, run);
  // A shortcut's "no" is only bad luck, and it leaves the model as it was.
  Outcome outcome = Outcome::no({}, 1);
  while (!prepared.refutation && outcome.error_bound > 0)
    outcome = solve_prepared(model, prepared.grid, true, run);
  if (!outcome.found) throw std::logic_error("a block lost a weight of its spectrum");
  return std::move(outcome.witness);
}

}  // namespace

Outcome solve_by_determinants(Model model, Effort effort, Proof& proof, Run& run) {
  run.progress().begin(Phase::presolving, 0);
  auto [refutation, grid] = prepare(model, effort, proof, run);
  return refutation ? Outcome::no(*refutation) : solve_prepared(model, std::move(grid), false, run);
}

double likely_operations(Model model, Effort effort, Run& run) {
  Proof unrecorded;
  auto [refutation, grid] = prepare(model, effort, unrecorded, run);
  if (refutation || grid.points == 1) return 0;
  const Workload workload(model, std::move(grid), Storage::envelope_or_sparse, run);
  const Shortcuts shortcuts =
      effort == Effort::thorough ? choose_shortcuts(model, workload, run) : Shortcuts{};
  const double whole = shortcuts.class_counts ? shortcuts.rival.operations : workload.least_operations();
  return shortcuts.tries_blocks ? std::min(whole, operations_by_blocks(model, whole_cost(workload), run))
                                : whole;
}

double most_operations(const Model& model) {
  const auto pairs = static_cast<double>(model.pairs());
  const double per_point =
      (model.bipartite ? 1 : 4) * pairs * pairs * pairs / 3 + static_cast<double>(model.edges.size());
  if (model.has_colours()) return count_points(colour_orders(model.rows)) * per_point;
  const auto [lightest, heaviest] = std::ranges::minmax(model.edges, {}, &Edge::weight);
  return (pairs * to_double(Wide{heaviest.weight} - lightest.weight) + 1) * per_point;
}

}  // namespace pinmatch::engine
