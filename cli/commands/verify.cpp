#include "cli/commands/commands.hpp"
#include "cli/input/json_input.hpp"
#include "cli/input/words.hpp"

namespace pinmatch::cli {
namespace {

Claim load_claim(const Arguments& arguments) {
  if (arguments.schedule)
    return {{}, read_schedule(Source::from_words("--schedule", {*arguments.schedule})), {}};
  const Source source = Source::read(*arguments.result_file);
  if (trimmed(source.text()).empty()) source.fail("the result is empty, so there is nothing to check");
  Claim claim = is_json_object(source) ? read_json_result(source) : Claim{{}, read_schedule(source), {}};
  if (!claim.schedule && !claim.certificate) {
    source.fail("the result has neither a schedule nor a certificate, so there is nothing to check");
  }
  return claim;
}

Verification check(const Covering& covering, const Claim& claim) {
  if (claim.schedule && claim.answer.value_or("yes") != "yes")
    return {"the result has a schedule, but its answer is not yes"};
  if (claim.certificate && claim.answer.value_or("no") != "no")
    return {"the result has a certificate, but its answer is not no"};
  if (claim.schedule && claim.certificate)
    return {"the result has both a schedule and a proof that there is none"};
  return claim.schedule ? verify(covering, *claim.schedule) : verify(covering, *claim.certificate);
}

}  // namespace

ExitStatus run_verify(const Arguments& arguments, Output& output) {
  if (!arguments.schedule && !arguments.result_file)
    throw Failure("nothing to check; give --result FILE or --schedule 1,2,1,2");
  if (arguments.file == "-" && arguments.result_file == "-")
    throw Failure("only one of --file and --result can be standard input");
  const Agents agents = load_agents(arguments);
  const Claim claim = load_claim(arguments);
  const Verification verification = check(agents.covering, claim);
  if (arguments.json) {
    JsonLine json(output);
    json.raw("valid", verification ? "true" : "false");
    if (!verification) json.text("reason", verification.fault);
    json.finish();
  } else if (!verification) {
    output.line("Invalid: {}.", verification.fault);
  } else if (claim.schedule) {
    output.line("Valid: every agent has two slots, at least its frequency apart.");
  } else {
    output.line("Valid: the certificate proves that there is no schedule.");
  }
  return verification ? answered : fault_found;
}

}  // namespace pinmatch::cli
