#include "cli/commands/commands.hpp"

#include "cli/input/words.hpp"
#include "cli/output/report.hpp"

namespace pinmatch::cli {

namespace {

Source instance_source(const Arguments& arguments, const char* if_missing) {
  if (arguments.file) return read_input(arguments, *arguments.file);
  if (arguments.agents.empty()) throw Failure(if_missing);
  return Source::from_words("argument", arguments.agents);
}

}  // namespace

Source read_input(const Arguments& arguments, const std::string& path) {
  if (arguments.is_follower()) return Source::from_text(std::move(arguments.world->input));
  Source source = Source::read(path);
  if (arguments.world != nullptr) arguments.world->input = source.text();
  return source;
}

Agents load_agents(const Arguments& arguments) {
  return read_agents(
      instance_source(arguments, "no agents given; list their frequencies, as in 1 3 5, or use --file"),
      arguments.visits);
}

Rn3dm load_numbers(const Arguments& arguments) {
  return read_rn3dm(
      instance_source(arguments, "no numbers given; list them, as in 5 6 7 11 11, or use --file"));
}

Claim load_claim(const Arguments& arguments) {
  Claim claim;
  if (arguments.schedule) {
    claim.schedule = read_schedule(Source::from_words("--schedule", {*arguments.schedule}));
    if (arguments.prefix) claim.prefix = read_schedule(Source::from_words("--prefix", {*arguments.prefix}));
    return claim;
  }
  if (!arguments.result_file) throw Failure("nothing to check; give --result FILE or --schedule 1,2,1,2");
  if (arguments.file == "-" && arguments.result_file == "-")
    throw Failure("only one of --file and --result can be standard input");
  const Source source = Source::read(*arguments.result_file);
  if (trimmed(source.text()).empty()) source.fail("the result is empty, so there is nothing to check");
  if (is_json_object(source)) {
    claim = read_json_result(source);
  } else {
    claim.schedule = read_schedule(source);
  }
  if (!claim.schedule && !claim.triples && !claim.certificate)
    source.fail("the result has neither a schedule nor a certificate, so there is nothing to check");
  return claim;
}

void report_random_seed(const Arguments& arguments) {
  if (arguments.has_random_seed) tell(fmt::format("the seed is {}", arguments.options.seed));
}

ExitStatus finish_result(JsonLine& json, const Result& result, const Arguments& arguments) {
  if (arguments.has_random_seed) json.raw("seed", std::to_string(arguments.options.seed));
  if (arguments.stats) write_stats(json, result);
  json.finish();
  return status_of(result);
}

ExitStatus finish_result(Output& output, const Result& result, const Arguments& arguments) {
  if (arguments.has_random_seed) output.line("\nSeed: {}", arguments.options.seed);
  if (arguments.stats) write_stats(output, result);
  return status_of(result);
}

}  // namespace pinmatch::cli
