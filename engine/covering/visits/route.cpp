// The route for any number of visits but two, as docs/visits.md lists it. After one greedy try, the exact
// search, the Lagrangian relaxation and the same on coarser instances take turns. Their efforts double and
// count operations, so the result does not depend on the machine.
#include "engine/covering/visits/route.hpp"

#include <algorithm>
#include <cmath>

#include "engine/covering/visits/coarse.hpp"
#include "engine/covering/visits/deadlines.hpp"
#include "engine/covering/visits/lagrangian.hpp"
#include "engine/covering/visits/slot_search.hpp"
#include "engine/runtime/answer.hpp"
#include "problems/limits.hpp"
#include "problems/poll.hpp"
#include "problems/prefix_bound.hpp"
#include "problems/wording.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in steps of about a nanosecond. `scripts/bench reach` shows the effect.
constexpr double first_effort = 0x1p14;     // enough for a small instance to end in the first turn
constexpr double most_effort = 0x1p40;      // minutes; it only keeps the doubling finite
constexpr double most_turns_per_step = 16;  // a method waits until one of its steps costs no more than this
// Of the relaxation on a coarse instance, each of about slots^2 steps.
constexpr double rounds_to_settle = 64;
constexpr std::size_t agents_per_bid = 4;  // in a round of the relaxation, most agents keep their slots
constexpr std::int64_t least_bundles = 8;  // with fewer, rounding the frequencies loses too much

class Turns {
 public:
  Turns(const Covering& covering, const Chains& chains, Run& run, CoveringResult& result)
      : covering_(&covering), chains_(&chains), run_(&run), result_(&result) {}

  void solve() {
    const bool is_automatic = run_->options().method == Method::automatic;
    if (is_automatic) {
      result_->method = "greedy";
      if (const std::optional<Word> word = earliest_deadline_first(*chains_, *run_))
        return accept(chains_->schedule_of(*word, *covering_, *run_));
    }
    run_->progress().begin(Phase::searching, 0);
    for (effort_ = first_effort; result_->answer == Answer::unknown;
         effort_ = std::min(2 * effort_, most_effort)) {
      if (!is_automatic) {
        search();
        continue;
      }
      // The search leaves half of the memory to the relaxation.
      if (is_due(chains_->groups.size()) &&
          (search_ || SlotSearch::bytes_for(*chains_) <= run_->memory().free_bytes() / 2))
        search();
      if (is_due(chains_->agents / agents_per_bid)) relax();
      if (result_->answer == Answer::unknown) try_coarser();
    }
  }

 private:
  // Whether a step that prices the chains of so many agents is not far more than a turn's effort.
  bool is_due(std::size_t agents) const {
    return result_->answer == Answer::unknown &&
           static_cast<double>(agents) * static_cast<double>(chains_->visits * chains_->slots) <=
               most_turns_per_step * effort_;
  }

  void accept(Schedule schedule) {
    result_->schedule = std::move(schedule);
    say_yes(*result_);
  }

  void refute_by_prices() {
    result_->method = "relaxation";
    say_no(*result_, "There are too few slots in some places for these gaps: at some prices for the " +
                         std::to_string(chains_->slots) +
                         " slots, the agents' cheapest visits cost more than all slots together.");
  }

  void search() {
    result_->method = "search";
    if (!search_) search_.emplace(*chains_, *run_);
    if (relaxation_) search_->set_prices(relaxation_->prices());
    const Answer answer = search_->advance(effort_);
    if (answer == Answer::yes) accept(chains_->schedule_of(search_->word(), *covering_, *run_));
    if (answer == Answer::no) {
      say_no(*result_, "Every way to fill the slots was tried, through " +
                           problems::plural(static_cast<std::int64_t>(search_->states()), "state") +
                           ", and none gives all agents their gaps.");
    }
  }

  void relax() {
    result_->method = "local-search";
    if (!relaxation_) relaxation_.emplace(*chains_, *run_);
    const Answer answer = relaxation_->advance(effort_);
    if (answer == Answer::yes) accept(chains_->schedule_of(relaxation_->word(), *covering_, *run_));
    if (answer == Answer::no) refute_by_prices();
  }

  // With a "yes", its schedule.
  Answer relax_coarse(const Covering& coarse, Schedule& schedule) const {
    if (problems::find_prefix_violation(coarse)) return Answer::no;
    const Chains chains(coarse);
    LagrangianRelaxation relaxation(chains, *run_);
    const Answer answer = relaxation.advance(effort_);
    if (answer == Answer::yes) schedule = chains.schedule_of(relaxation.word(), coarse, *run_);
    return answer;
  }

  // As fine as the effort is likely to settle, and with bundles that are nearly all of one size.
  void try_coarser() {
    const std::int64_t n = covering_->agents();
    const auto most = static_cast<std::int64_t>(std::sqrt(effort_ / rounds_to_settle)) / covering_->visits();
    if (most < least_bundles || most > n / 2) return;
    const std::int64_t bundles = n / (n / most);
    result_->method = "local-search";
    Schedule schedule;
    if (relax_coarse(coarse_and_harder(*covering_, bundles), schedule) == Answer::yes)
      return accept(refine(*covering_, schedule, run_->poll()));
    if (relax_coarse(coarse_and_easier(*covering_, bundles), schedule) == Answer::no) refute_by_prices();
  }

  const Covering* covering_;
  const Chains* chains_;
  Run* run_;
  CoveringResult* result_;
  double effort_ = 0;
  std::optional<SlotSearch> search_;
  std::optional<LagrangianRelaxation> relaxation_;
};

}  // namespace

void solve_with_visits(const Covering& covering, Run& run, CoveringResult& result) {
  result.method = "search";
  const Reservation tables(run.memory(), 160 * static_cast<double>(covering.groups().size()), "The schedule");
  const Chains chains(covering);
  const bool all_take_turns = chains.groups.size() == 1;
  if (all_take_turns) result.method = "round-robin";
  if (all_take_turns && !run.wants_witness()) return say_yes(result);
  const auto slots = static_cast<double>(chains.slots);
  require_at_most(problems::max_slots, slots, "slots", "The schedule");
  // The word and the schedule, with the tables of the greedy method and then of the verifier.
  const Reservation reservation(run.memory(), 8 * slots + 24 * static_cast<double>(chains.agents),
                                "The schedule");
  if (!all_take_turns) return Turns(covering, chains, run, result).solve();
  result.schedule =
      chains.schedule_of(problems::filled<std::uint32_t>(chains.slots, run.poll()), covering, run);
  say_yes(result);
}

}  // namespace pinmatch::engine
