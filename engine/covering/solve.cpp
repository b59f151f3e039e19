// Chooses among the covering methods and verifies what they find.
#include "engine/covering/solve.hpp"

#include <algorithm>

#include "engine/answer.hpp"
#include "engine/covering/methods.hpp"
#include "engine/covering/reasons.hpp"

namespace pinmatch {
namespace engine {
namespace {

bool refute_by_prefix(const Covering& covering, CoveringResult& result) {
  const auto violation = reductions::find_prefix_violation(covering);
  if (!violation) return false;
  result.method = "prefix-bound";
  result.certificate = {Certificate::Kind::prefix, violation->agents};
  say_no(result, explain_prefix(covering, *violation));
  return true;
}

const char* name_of(Method method) {
  switch (method) {
    case Method::greedy: return "greedy";
    case Method::brute_force: return "brute-force";
    case Method::search: return "search";
    case Method::algebraic: return "algebraic";
    default: return "auto";
  }
}

CoveringOutcome apply_method(const Covering& covering, Run& run, CoveringResult& result) {
  // The schedule, with the tables of its builder and then of the verifier.
  const double witness_bytes = run.wants_witness() ? 16 * static_cast<double>(covering.agents()) : 0;
  Method method = run.options().method;
  if (method == Method::automatic && run.plans_only()) method = Method::algebraic;
  result.method = name_of(method);
  const Run::Reservation reservation(run, witness_bytes, "The schedule");
  switch (method) {
    case Method::greedy: return solve_greedily(covering, run);
    case Method::brute_force: return solve_by_brute_force(covering, run);
    case Method::search: return solve_by_search(covering, run);
    case Method::algebraic: return solve_algebraically(covering, nullptr, run);
    default: return solve_automatically(covering, run, result);
  }
}

void solve_with_two_visits(const Covering& covering, Run& run, CoveringResult& result) {
  CoveringOutcome outcome = apply_method(covering, run, result);
  if (result.certificate) outcome.reason = explain_dual(covering, *result.certificate);
  if (!outcome.found) return say_no(result, std::move(outcome.reason), outcome.error_bound);
  result.schedule = std::move(outcome.witness);
  say_yes(result);
}

// The verifier's table goes up to the highest agent that is used.
void require_room_to_verify(const CoveringResult& result, const Run& run) {
  std::int32_t highest = 0;
  for (const Schedule* part : {&result.prefix, &result.schedule}) {
    for (const std::int32_t agent : *part) highest = std::max(highest, agent);
  }
  run.require_bytes(
      24.0 * highest + 4 * static_cast<double>(result.prefix.capacity() + result.schedule.size()),
      "Verifying the cycle");
}

}  // namespace

void check_method(const Covering& covering, const Options& options) {
  if (covering.visits() != 2) {
    if (options.method == Method::automatic || options.method == Method::search) return;
    throw InvalidInput(std::string("the ") + name_of(options.method) +
                       " method is only for two visits; choose auto or search");
  }
  if (options.method == Method::greedy && covering.groups().size() > 2) {
    throw InvalidInput("the greedy method takes at most two distinct frequencies, but there are " +
                       std::to_string(covering.groups().size()) + "; choose another method");
  }
}

void solve_into(const Covering& covering, Run& run, CoveringResult& result) {
  check_method(covering, run.options());
  // The paper's two direct algorithms run as they stand, which keeps them independent of all else.
  const bool is_direct =
      run.options().method == Method::greedy || run.options().method == Method::brute_force;
  if (covering.visits() == Covering::forever) {
    solve_forever(covering, run, result);
  } else if (is_direct || !refute_by_prefix(covering, result)) {
    (covering.visits() == 2 ? solve_with_two_visits : solve_with_visits)(covering, run, result);
  }
  if (result.certificate) insist(verify(covering, *result.certificate));
  if (result.answer == Answer::yes && (run.wants_witness() || !result.schedule.empty())) {
    if (covering.visits() == Covering::forever) require_room_to_verify(result, run);
    insist(verify(covering, result.prefix, result.schedule));
  }
  if (!run.wants_witness()) result.schedule = {};
}

CoveringResult solve_within(const Covering& covering, Run& run) {
  return answer_with<CoveringResult>(run, [&](CoveringResult& result) { solve_into(covering, run, result); });
}

}  // namespace engine

CoveringResult solve(const Covering& covering, const Options& options) {
  engine::Run run(options);
  return engine::solve_within(covering, run);
}

}  // namespace pinmatch
