// The route for two visits, as docs/covering.md lists it.
#include "engine/covering/two_visits/route.hpp"

#include <optional>
#include <utility>

#include "engine/covering/two_visits/methods.hpp"
#include "engine/covering/two_visits/reasons.hpp"
#include "engine/covering/two_visits/small_search.hpp"
#include "engine/runtime/answer.hpp"
#include "problems/names.hpp"
#include "reductions/schedule_builder.hpp"

namespace pinmatch::engine {
namespace {

// Tuning: eight steps for each of the most agents, which is microseconds. `scripts/bench throughput` shows
// the effect.
constexpr std::int64_t brief_search_steps = 256;

// For few agents. A "no" is left to the other methods, which give a certificate.
std::optional<Schedule> search_briefly(const Covering& covering, const Run& run) {
  if (covering.agents() > SmallSearch::max_agents || covering.groups().size() <= 2 ||
      !run.switches().searches || !run.switches().searches_briefly)
    return std::nullopt;
  SmallSearch search;
  if (search.solve(covering.groups(), brief_search_steps) != Answer::yes) return std::nullopt;
  reductions::ScheduleBuilder builder(covering);
  for (const auto [group, first, second] : search.placements()) builder.place(group, first, second);
  return std::move(builder).finish();
}

CoveringOutcome solve_automatically(const Covering& covering, Run& run, CoveringResult& result) {
  if (std::optional<Schedule> schedule = search_briefly(covering, run)) {
    result.method = "search";
    return CoveringOutcome::yes(std::move(*schedule));
  }
  CoveringOutcome linear = solve_linearly(covering, run, result);
  if (linear.found) return linear;
  if (covering.groups().size() > 2) {
    if (std::optional<CoveringOutcome> by_parts = solve_by_parts(covering, run, result))
      return std::move(*by_parts);
  }
  return solve_exactly(covering, std::move(linear), run, result);
}

CoveringOutcome apply_method(const Covering& covering, Run& run, CoveringResult& result) {
  // The schedule, with the tables of its builder and then of the verifier.
  const double witness_bytes = run.wants_witness() ? 16 * static_cast<double>(covering.agents()) : 0;
  const Method method = run.options().method;
  result.method = problems::name_of(method);
  const Reservation reservation(run.memory(), witness_bytes, "The schedule");
  switch (method) {
    case Method::greedy: return solve_greedily(covering, run);
    case Method::brute_force: return solve_by_brute_force(covering, run);
    case Method::search: return solve_by_search(covering, run);
    case Method::algebraic: return solve_algebraically(covering, nullptr, run);
    default: return solve_automatically(covering, run, result);
  }
}

}  // namespace

void solve_with_two_visits(const Covering& covering, Run& run, CoveringResult& result) {
  CoveringOutcome outcome = apply_method(covering, run, result);
  if (result.certificate) outcome.reason = explain_dual(covering, *result.certificate);
  if (!outcome.found) return say_no(result, std::move(outcome.reason), outcome.error_bound);
  result.schedule = std::move(outcome.witness);
  say_yes(result);
}

}  // namespace pinmatch::engine
