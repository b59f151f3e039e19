#include "cli/commands/commands.hpp"

#include "cli/output/report.hpp"

namespace pinmatch::cli {

Agents load_agents(const Arguments& arguments) {
  if (arguments.file) return read_agents(Source::read(*arguments.file));
  if (arguments.agents.empty())
    throw Failure("no agents given; list their frequencies, as in 1 3 5, or use --file");
  return read_agents(Source::from_words("argument", arguments.agents));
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
