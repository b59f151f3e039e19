// pinmatch verify

#include "cli/commands/commands.hpp"
#include "cli/commands/inputs.hpp"
#include "cli/reports/reports.hpp"

namespace pinmatch::cli {
namespace {

std::string what_is_shown(const Covering& covering, const Claim& claim) {
  if (!claim.schedule) return "the certificate proves that there is no schedule";
  if (covering.visits() == Covering::forever)
    return "the cycle can repeat forever, and no agent is back too soon";
  return "every agent has " + std::to_string(covering.visits()) +
         (covering.visits() == 1 ? " slot" : " slots") + ", and none is back too soon";
}

ExitStatus conclude(const Arguments& arguments, const Verification& verification, const std::string& if_valid,
                    const std::string& if_invalid = {}) {
  report(arguments, verification, if_valid, if_invalid);
  return verification ? answered : fault_found;
}

ExitStatus verify_one(const Arguments& arguments, Ranks& ranks, const Claim& claim) {
  if (claim.triples && arguments.visits) throw Failure("the result has triples, so --visits does not apply");
  if (arguments.rn3dm || claim.triples) {
    return conclude(arguments, verify(load_numbers(arguments, ranks), claim),
                    claim.triples ? "the triples use every number once, and have the same sum"
                                  : "the certificate proves that there are no such triples");
  }
  const Covering covering = load_agents(arguments, ranks).covering;
  const bool assumes_two_visits = covering.visits() == 2 && !arguments.visits;
  return conclude(
      arguments, verify(covering, claim), what_is_shown(covering, claim),
      assumes_two_visits ? "It was checked for two visits. Another problem needs --visits or --rn3dm." : "");
}

// One record of a batch may also be checked against a file that has only its agents, in any format.
bool holds_for_whole_file(const Arguments& arguments, const Results& results) {
  if (results.are_several()) return false;

  try {
    ReadOptions options;
    options.visits = arguments.visits;
    return static_cast<bool>(
        verify(read_agents(read_file(*arguments.file), options).covering, results.claim()));
  } catch (const InvalidInput&) {
    return false;
  }
}

}  // namespace

ExitStatus run_verify(const Arguments& arguments, Ranks& ranks) {
  if (arguments.schedule) return verify_one(arguments, ranks, load_claim(arguments));
  const Results results = load_results(arguments);
  if (!results.are_of_a_batch() || !arguments.file || arguments.rn3dm ||
      (arguments.file == "-" && !results.are_several()))
    return verify_one(arguments, ranks, results.claim());
  const Audit audit = holds_for_whole_file(arguments, results) ? Audit{{}, 1} : results.audit(arguments);
  report(arguments, audit);
  return audit.verification ? answered : fault_found;
}

}  // namespace pinmatch::cli
