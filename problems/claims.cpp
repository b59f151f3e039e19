#include "problems/claims.hpp"

#include <string>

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

template <class... Goal>
Verification check_match_claim(const Multigraph& graph, const MatchClaim& claim, const Goal&... goal) {
  if (Verification parts =
          check_parts(claim.answer, "a matching", claim.matching.has_value(), claim.certificate.has_value());
      !parts)
    return parts;
  if (!claim.fault.empty()) return {claim.fault};
  return claim.matching ? verify(graph, *claim.matching, goal...)
                        : verify_certificate(graph, *claim.certificate, goal...);
}

}  // namespace

Verification problems::check_consistency(const Claim& claim) {
  return check_parts(claim.answer, claim.triples ? "triples" : "a schedule", claim.schedule || claim.triples,
                     claim.certificate.has_value());
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim) {
  return check_match_claim(graph, claim);
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim, Weight weight) {
  return check_match_claim(graph, claim, weight);
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim, const Counts& counts) {
  return check_match_claim(graph, claim, counts);
}

Verification verify(const Covering& covering, const Claim& claim) {
  if (claim.triples) throw InvalidInput("the result has triples, so it is one of rn3dm");
  if (Verification consistency = problems::check_consistency(claim); !consistency) return consistency;
  return claim.schedule ? verify(covering, claim.prefix, *claim.schedule)
                        : verify(covering, *claim.certificate);
}

}  // namespace pinmatch
