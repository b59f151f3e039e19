#include "cli/commands/commands.hpp"
#include "cli/commands/solution.hpp"
#include "cli/output/covering_text.hpp"
#include "cli/output/picture_file.hpp"
#include "cli/output/report.hpp"
#include "cli/output/svg.hpp"
#include "cli/program.hpp"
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

void write_result(Output& output, const Arguments& arguments, const Agents& agents,
                  const Solution& solution) {
  const CoveringResult& result = solution.result;
  if (arguments.json) {
    JsonLine json(output);
    write_solution(json, solution);
    finish_result(json, result, arguments);
    return;
  }
  write_verdict(output, result, wording_for(agents.covering, result));
  if (solution.margin) write_margin(output, *solution.margin);
  if (result.certificate) write_certificate(output, *result.certificate);
  if (!result.schedule.empty()) write_schedule(output, agents, result.prefix, result.schedule);
  finish_result(output, result, arguments);
}

void write_picture(Output& output, const std::string& path, const Agents& agents,
                   const CoveringResult& result) {
  // The answer is out before the picture can fail.
  output.flush();
  if (result.schedule.empty()) return tell("there is no schedule to draw, so no picture is written");
  const std::string svg =
      draw_schedule(agents, wording_for(agents.covering, result).yes, result.prefix, result.schedule);
  path == "-" ? output.write(svg) : save_picture(path, svg);
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments, Output& output) {
  const bool draws_to_output = arguments.svg == "-";
  if (draws_to_output && arguments.json)
    throw Failure("only one of --svg and --json can go to standard output");
  if (arguments.svg && !draws_to_output && !arguments.is_follower()) check_picture_path(*arguments.svg);
  const Agents agents = load_agents(arguments);
  Solution solution;
  {
    const Supervisor supervisor(enlist(arguments), arguments.quiet);
    solution.result = solve(agents.covering, supervisor.options());
    if (arguments.is_follower()) return answered;
    if (arguments.margin) add_margin(solution, agents.covering, supervisor.options());
  }
  Output beside;
  write_result(draws_to_output ? beside : output, arguments, agents, solution);
  std::fputs(beside.text().c_str(), stderr);
  if (arguments.svg) write_picture(output, *arguments.svg, agents, solution.result);
  return solution.status();
}

}  // namespace pinmatch::cli
