#include "problems/claims.hpp"

#include <string>

#include "problems/given_costs.hpp"
#include "problems/goals.hpp"

namespace pinmatch {

namespace {

// `witness` is what the claim's witness is called, or would be.
Verification check_parts(std::optional<Answer> answer, const std::string& witness, bool has_witness,
                         bool has_certificate) {
  if (!has_witness && !has_certificate)
    throw InvalidInput("the result has neither " + witness +
                       " nor a certificate, so there is nothing to check");
  if (has_witness && answer.value_or(Answer::yes) != Answer::yes)
    return {"the result has " + witness + ", but its answer is not yes"};
  if (has_certificate && answer.value_or(Answer::no) != Answer::no)
    return {"the result has a certificate, but its answer is not no"};
  if (has_witness && has_certificate)
    return {"the result has both " + witness + " and a proof that there is none"};
  return {};
}

Verification check_costs(const Multigraph& graph, const MatchClaim& claim, const Goal& goal) {
  const Goal::Objective objective = goal.objective;
  const problems::Wide cost = problems::cost_of(graph, *claim.matching, claim.amounts);
  if (objective == Goal::Objective::none && (claim.cost || claim.bound))
    return {"the result has a cost, but the goal has no objective"};
  // The sum of the rounded costs will do where rounding is slight.
  const problems::Wide given = problems::total_cost({graph, goal}, *claim.matching, claim.amounts);
  const problems::Wide stated = claim.cost.value_or(given);
  const auto is_less = [&](Integer first, Integer second) { return problems::is_less(graph, first, second); };
  if ((is_less(stated, given) || is_less(given, stated)) &&
      (stated != cost || !problems::are_close(graph, *claim.matching, cost, given)))
    return {"the result's cost is not that of its matching"};
  if (!claim.bound) return {};
  const bool is_better =
      objective == Goal::Objective::minimize ? is_less(stated, *claim.bound) : is_less(*claim.bound, stated);
  if (is_better) return {"the matching is better than the result's bound"};
  if (claim.optimal && *claim.optimal == (is_less(stated, *claim.bound) || is_less(*claim.bound, stated)))
    return {"the result must be called optimal exactly if its cost equals its bound"};
  return {};
}

}  // namespace

Verification problems::check_consistency(const Claim& claim) {
  return check_parts(claim.answer, claim.triples ? "triples" : "a schedule", claim.schedule || claim.triples,
                     claim.certificate.has_value());
}

Verification problems::verify_match_claim(const Multigraph& graph, const MatchClaim& claim, const Goal& goal,
                                          CertificateCheck refute) {
  if (Verification parts =
          check_parts(claim.answer, "a matching", claim.matching.has_value(), claim.certificate.has_value());
      !parts)
    return parts;
  if (!claim.fault.empty()) return {claim.fault};
  if (claim.certificate) return refute(graph, *claim.certificate, goal);
  const Verification meets_goal = verify_matching(graph, *claim.matching, goal, claim.amounts);
  return meets_goal ? check_costs(graph, claim, goal) : meets_goal;
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim, Weight weight) {
  return problems::verify_match_claim(graph, claim, problems::goal_of(weight));
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim, const Counts& counts) {
  return problems::verify_match_claim(graph, claim, problems::goal_of(counts));
}

Verification verify(const Covering& covering, const Claim& claim) {
  if (claim.triples) throw InvalidInput("the result has triples, so it is one of rn3dm");
  if (Verification consistency = problems::check_consistency(claim); !consistency) return consistency;
  return claim.schedule ? verify(covering, claim.prefix, *claim.schedule)
                        : verify(covering, *claim.certificate);
}

}  // namespace pinmatch
