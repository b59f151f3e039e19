
#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/matching/determinants.hpp"
#include "engine/matching/model/prune.hpp"
#include "engine/matching/tree/exact_search.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in steps of the search.
constexpr double least_patience = 0x1p12;  // less than the determinants take to set up

// Planning the determinants takes about this long.
constexpr double planning_steps = 0x1p19;
constexpr double planning_steps_per_edge = 512;
constexpr std::size_t least_small_blocks = 3;  // if none has more than a third of the vertices

// Without a time limit and with no hope of determinants, a search that does not expect to end in days gives
// up after some tens of seconds.
constexpr double steps_before_giving_up = 0x1p32;
constexpr double most_likely_steps = 0x1p46;

class SearchThenDeterminants {
 public:
  SearchThenDeterminants(Model model, std::string& method, Proof& proof, Run& run)
      : search_(std::move(model), method, proof, run), method_(&method), proof_(&proof), run_(&run) {}

  Outcome solve() {
    std::optional<Outcome> outcome = search_.reduce();
    if (outcome) return std::move(*outcome);
    operations_ = most_operations(search_.model());
    // Small blocks are quick to plan for, and often quicker to solve apart than to search.
    if (std::ranges::max(block_sizes(search_.model())) * least_small_blocks <= search_.model().vertices)
      plan();
    outcome = search_or_fall_back(
        [&] { return search_.begin(least_patience + operations_ / operations_per_search_step); });
    while (!outcome) {
      outcome = try_determinants();
      if (!outcome) outcome = search_or_fall_back([&] { return search_.deepen(); });
    }
    return std::move(*outcome);
  }

 private:
  // Where memory is too short for the search, it may still do for the determinants.
  template <class Step>
  std::optional<Outcome> search_or_fall_back(Step step) {
    try {
      return step();
    } catch (const Declined&) {
      if (refusal_) throw;
    }
    *method_ = "algebraic";
    return solve_by_determinants(search_.take_model(), Effort::thorough, *proof_, *run_);
  }

  bool is_due() const { return search_.steps() * operations_per_search_step >= operations_; }

  // For work on a copy of the model.
  template <class Work>
  void unless_declined(Work work) {
    try {
      const Reservation copy = reserve_copy(search_.model(), *run_);
      work();
    } catch (const Declined& declined) {
      refusal_ = declined.what();
      run_->forget_plan();
    }
  }

  void plan() {
    is_planned_ = true;
    unless_declined([&] {
      operations_ = likely_operations(search_.model(), *run_);
      run_->require_operations(operations_, "The determinants");
    });
  }

  std::optional<Outcome> try_determinants() {
    const Model& model = search_.model();
    const double planning =
        planning_steps + planning_steps_per_edge * static_cast<double>(model.edges.size());
    if (!is_planned_ && !is_due() && search_.steps() > planning) plan();
    std::optional<Outcome> outcome;
    if (!refusal_ && is_due()) {
      unless_declined([&] {
        *method_ = "algebraic";
        outcome = solve_by_determinants(model, Effort::thorough, *proof_, *run_);
      });
    }
    if (refusal_ && std::isinf(run_->options().time_limit) && search_.steps() > steps_before_giving_up &&
        search_.likely_steps() > most_likely_steps) {
      throw Declined(
          "The search found no matching, and does not expect to end; with a time limit, or as the only "
          "method, it goes on. " +
          *refusal_);
    }
    return outcome;
  }

  ExactSearch search_;
  std::string* method_;
  Proof* proof_;
  Run* run_;
  double operations_ = 0;  // of the determinants: a bound, until they are planned
  bool is_planned_ = false;
  std::optional<std::string> refusal_;  // why they cannot run
};

}  // namespace

Outcome solve_exact_model(Model model, std::string& method, Proof& proof, Run& run) {
  return with_advice(advice_for(model), [&] {
    switch (run.options().method) {
      case Method::algebraic: return solve_by_determinants(std::move(model), Effort::thorough, proof, run);
      case Method::search: return ExactSearch(std::move(model), method, proof, run).solve();
      default: return SearchThenDeterminants(std::move(model), method, proof, run).solve();
    }
  });
}

}  // namespace pinmatch::engine
