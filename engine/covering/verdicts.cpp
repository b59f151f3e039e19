#include "engine/covering/verdicts.hpp"

#include <algorithm>
#include <string>

#include "engine/runtime/answer.hpp"
#include "problems/prefix_bound.hpp"
#include "problems/verify_schedule.hpp"

namespace pinmatch::engine {
namespace {

std::string explain_prefix(const Covering& covering, const problems::PrefixBound& violation) {
  using std::to_string;
  const std::string needed = problems::to_text(violation.needed);
  const std::string who =
      violation.agents == covering.agents() ? " agents" : " agents with the largest frequencies";
  return (violation.agents == 1
              ? (covering.visits() == 2 ? "One agent needs a gap of " : "One agent needs gaps that sum to ") +
                    needed
              : "The " + to_string(violation.agents) + who + " need gaps that sum to " + needed) +
         ", but " + to_string(covering.visits() * covering.agents()) + " slots allow at most " +
         problems::to_text(violation.available) + ".";
}

// The verifier's table goes up to the highest agent that is used.
void require_room_to_verify(const CoveringResult& result, const Run& run) {
  std::int32_t highest = 0;
  for (const Schedule* part : {&result.prefix, &result.schedule}) {
    for (const std::int32_t agent : *part) highest = std::max(highest, agent);
  }
  run.memory().require_bytes(
      24.0 * highest + 4 * static_cast<double>(result.prefix.capacity() + result.schedule.size()),
      "Verifying the cycle");
}

}  // namespace

bool refute_by_prefix_bound(const Covering& covering, CoveringResult& result) {
  const auto violation = problems::find_prefix_violation(covering);
  if (!violation) return false;
  result.method = "prefix-bound";
  result.certificate = {Certificate::Kind::prefix, violation->agents};
  say_no(result, explain_prefix(covering, *violation));
  return true;
}

void insist_on_proof(const Covering& covering, const CoveringResult& result, Run& run) {
  if (result.certificate) insist(verify(covering, *result.certificate));
  if (result.answer != Answer::yes || (!run.wants_witness() && result.schedule.empty())) return;
  if (covering.visits() == Covering::forever) require_room_to_verify(result, run);
  insist(problems::verify_schedule(covering, result.prefix, result.schedule, run.poll()));
}

}  // namespace pinmatch::engine
