#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/output/covering_text.hpp"
#include "cli/output/report.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

Wording wording_for(const Covering& covering, const CoveringResult& result) {
  const std::string agents = plural(covering.agents(), "agent");
  const std::string slots = covering.visits() == Covering::forever ? "every slot forever"
                            : covering.visits() * covering.agents() == 1
                                ? "the one slot"
                                : fmt::format("all {} slots", covering.visits() * covering.agents());
  const char* why =
      !result.schedule.empty() ? "The {} method found the schedule below, and it has been verified."
      : result.method == "density"
          ? "The {} is past the threshold of about 1.2645, from which there is always a schedule."
          : "The {} method shows that a schedule exists.";
  return {fmt::format("{} can cover {}.", agents, slots), fmt::format("{} cannot cover {}.", agents, slots),
          fmt::format(fmt::runtime(why), result.method)};
}

void write_margin(Output& output, const MarginResult& result) {
  if (result.answer == Answer::unknown) return output.line("Margin: unknown. {}", result.reason);
  const std::string slots = plural(std::abs(result.margin), "slot");
  output.line(
      "Margin: {}. {}", result.margin,
      result.margin == 0 ? "One more slot for every recovery would leave no schedule."
      : result.margin > 0
          ? fmt::format("Every recovery could be {} longer.", slots)
          : fmt::format("There is a schedule if every recovery is {} shorter, but no frequency below 1.",
                        slots));
}

// Within the same limits as the answer, whose time and chance of error it adds to.
MarginResult find_margin(const Covering& covering, Options options, CoveringResult& result) {
  MarginResult found;
  options.time_limit -= result.seconds;
  if (result.answer == Answer::unknown || options.time_limit <= 0) {
    found.reason = "A limit was reached before it was looked for.";
    return found;
  }
  options.error = std::max(options.error - result.error_bound, 1e-300);
  found = margin(covering, options);
  result.seconds += found.seconds;
  if (found.answer == Answer::yes) result.error_bound += found.error_bound;
  return found;
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments, Output& output) {
  const Agents agents = load_agents(arguments);
  CoveringResult result;
  std::optional<MarginResult> margin;
  {
    const Supervisor supervisor(arguments.options, arguments.quiet);
    result = solve(agents.covering, supervisor.options());
    if (arguments.margin) margin = find_margin(agents.covering, supervisor.options(), result);
  }
  const bool lacks_margin = margin && margin->answer == Answer::unknown;
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (margin) json.raw("margin", lacks_margin ? "null" : std::to_string(margin->margin));
    if (lacks_margin) json.text("margin_reason", margin->reason);
    if (!result.prefix.empty()) json.list("prefix", result.prefix);
    if (!result.schedule.empty()) json.list("schedule", result.schedule);
    if (result.certificate) write_certificate(json, *result.certificate);
    finish_result(json, result, arguments);
  } else {
    write_verdict(output, result, wording_for(agents.covering, result));
    if (margin) write_margin(output, *margin);
    if (result.certificate) write_certificate(output, *result.certificate);
    if (!result.schedule.empty()) write_schedule(output, agents, result.prefix, result.schedule);
    finish_result(output, result, arguments);
  }
  return lacks_margin ? not_answered : status_of(result);
}

}  // namespace pinmatch::cli
