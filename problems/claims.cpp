#include "problems/claims.hpp"

#include <string>

namespace pinmatch {

Verification problems::check_consistency(const Claim& claim) {
  const std::string witness = claim.triples ? "triples" : "a schedule";
  const bool has_witness = claim.schedule || claim.triples;
  if (!has_witness && !claim.certificate)
    throw InvalidInput("the result has neither a schedule nor a certificate, so there is nothing to check");
  if (has_witness && claim.answer.value_or(Answer::yes) != Answer::yes)
    return {"the result has " + witness + ", but its answer is not yes"};
  if (claim.certificate && claim.answer.value_or(Answer::no) != Answer::no)
    return {"the result has a certificate, but its answer is not no"};
  if (has_witness && claim.certificate)
    return {"the result has both " + witness + " and a proof that there is none"};
  return {};
}

Verification verify(const Covering& covering, const Claim& claim) {
  if (claim.triples) throw InvalidInput("the result has triples, so it is one of rn3dm");
  if (Verification consistency = problems::check_consistency(claim); !consistency) return consistency;
  return claim.schedule ? verify(covering, claim.prefix, *claim.schedule)
                        : verify(covering, *claim.certificate);
}

}  // namespace pinmatch
