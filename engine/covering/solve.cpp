// Chooses among the covering methods and verifies what they find.
#include "pinmatch/solve.hpp"

#include "engine/answer.hpp"
#include "engine/covering/methods.hpp"
#include "reductions/prefix_bound.hpp"

namespace pinmatch {
namespace engine {
namespace {

bool refute_by_prefix(const Covering& covering, CoveringResult& result) {
  const auto violation = reductions::find_prefix_violation(covering);
  if (!violation) return false;
  result.method = "prefix-bound";
  result.certificate = {Certificate::Kind::prefix, violation->agents};
  insist(verify(covering, *result.certificate));
  const std::string agents = std::to_string(violation->agents);
  const std::string needed = reductions::to_text(violation->needed);
  const std::string who =
      violation->agents == covering.agents() ? " agents" : " agents with the largest frequencies";
  say_no(result, (violation->agents == 1 ? "One agent needs a gap of " + needed
                                         : "The " + agents + who + " need gaps that sum to " + needed) +
                     ", but " + std::to_string(2 * covering.agents()) + " slots allow at most " +
                     std::to_string(violation->available) + ".");
  return true;
}

CoveringOutcome apply_method(const Covering& covering, Run& run, std::string& name) {
  const Method method = run.options().method;
  const bool is_greedy =
      method == Method::greedy || (method == Method::automatic && covering.groups().size() <= 2);
  name = is_greedy ? "greedy" : method == Method::brute_force ? "brute-force" : "algebraic";
  // The schedule, with the tables of its builder and then of the verifier.
  const double witness_bytes = run.wants_witness() ? 16 * static_cast<double>(covering.agents()) : 0;
  const Run::Reservation reservation(run, witness_bytes, "The schedule");
  if (is_greedy) return solve_greedily(covering, run);
  return method == Method::brute_force ? solve_by_brute_force(covering, run)
                                       : solve_algebraically(covering, run);
}

void solve_into(const Covering& covering, Run& run, CoveringResult& result) {
  // The paper's two direct algorithms run as they stand, which keeps them independent of all else.
  const Method method = run.options().method;
  if (method != Method::greedy && method != Method::brute_force && refute_by_prefix(covering, result)) return;
  CoveringOutcome outcome = apply_method(covering, run, result.method);
  if (!outcome.found) return say_no(result, std::move(outcome.reason), outcome.error_bound);
  if (run.wants_witness()) insist(verify(covering, outcome.witness));
  result.schedule = std::move(outcome.witness);
  say_yes(result);
}

}  // namespace
}  // namespace engine

CoveringResult solve(const Covering& covering, const Options& options) {
  engine::Run run(options);
  if (options.method == Method::greedy && covering.groups().size() > 2) {
    throw InvalidInput("the greedy method takes at most two distinct frequencies, but there are " +
                       std::to_string(covering.groups().size()) + "; choose another method");
  }
  return engine::answer_with<CoveringResult>(
      run, [&](CoveringResult& result) { engine::solve_into(covering, run, result); });
}

}  // namespace pinmatch
