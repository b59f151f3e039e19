#include "cli/commands/commands.hpp"
#include "cli/output/report.hpp"

namespace pinmatch::cli {
namespace {

struct Verdict {
  Verification verification;
  std::string if_valid;
  bool is_for_two_visits = false;
};

Verification check_consistency(const Claim& claim) {
  const std::string witness = claim.triples ? "triples" : "a schedule";
  const bool has_witness = claim.schedule || claim.triples;
  if (has_witness && claim.answer.value_or("yes") != "yes")
    return {"the result has " + witness + ", but its answer is not yes"};
  if (claim.certificate && claim.answer.value_or("no") != "no")
    return {"the result has a certificate, but its answer is not no"};
  if (has_witness && claim.certificate)
    return {"the result has both " + witness + " and a proof that there is none"};
  return {};
}

Verdict check(const Rn3dm& rn3dm, const Claim& claim) {
  if (claim.schedule) throw Failure("the result has a schedule, so it is not one of rn3dm");
  if (claim.triples)
    return {verify(rn3dm, *claim.triples), "the triples use every number once, and have the same sum"};
  return {verify(rn3dm, *claim.certificate), "the certificate proves that there are no such triples"};
}

Verdict check(const Covering& covering, const Claim& claim) {
  if (!claim.schedule)
    return {verify(covering, *claim.certificate), "the certificate proves that there is no schedule",
            covering.visits() == 2};
  return {
      verify(covering, claim.prefix, *claim.schedule),
      covering.visits() == Covering::forever
          ? "the cycle can repeat forever, and no agent is back too soon"
          : fmt::format("every agent has {}, and none is back too soon", plural(covering.visits(), "slot")),
      covering.visits() == 2};
}

}  // namespace

ExitStatus run_verify(const Arguments& arguments, Output& output) {
  const Claim claim = load_claim(arguments);
  if (claim.triples && arguments.visits) throw Failure("the result has triples, so --visits does not apply");
  Verdict verdict = arguments.rn3dm || claim.triples ? check(load_numbers(arguments), claim)
                                                     : check(load_agents(arguments).covering, claim);
  if (Verification consistency = check_consistency(claim); !consistency)
    verdict.verification = std::move(consistency);
  const Verification& verification = verdict.verification;
  if (arguments.json) {
    JsonLine json(output);
    json.raw("valid", verification ? "true" : "false");
    if (!verification) json.text("reason", verification.fault);
    json.finish();
  } else {
    output.line("{}: {}.", verification ? "Valid" : "Invalid",
                verification ? verdict.if_valid : verification.fault);
    if (!verification && verdict.is_for_two_visits && !arguments.visits)
      output.line("It was checked for two visits. Another problem needs --visits or --rn3dm.");
  }
  return verification ? answered : fault_found;
}

}  // namespace pinmatch::cli
