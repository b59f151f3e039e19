// pinmatch solve

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/commands/inputs.hpp"
#include "cli/reports/reports.hpp"
#include "cli/terminal/output_file.hpp"
#include "cli/terminal/standard_output.hpp"
#include "cli/terminal/supervisor.hpp"

namespace pinmatch::cli {
namespace {

template <class SomeResult>
void report_and_draw(const Arguments& arguments, const Agents& agents, const SomeResult& result) {
  // The answer is out before the picture can fail.
  report(arguments, agents, result);
  if (!arguments.svg) return;
  if (result.schedule.empty()) return tell("there is no schedule to draw, so no picture is written");
  const std::string svg = to_svg(agents, result);
  arguments.svg == "-" ? print(svg) : save_file(*arguments.svg, svg);
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments, Ranks& ranks) {
  if (arguments.svg == "-" && arguments.json)
    throw Failure("only one of --svg and --json can go to standard output");
  if (arguments.svg && arguments.svg != "-" && !ranks.is_worker()) check_picture_path(*arguments.svg);
  const Agents agents = load_agents(arguments, ranks);
  Options options = ranks.broadcast_command(arguments.options);
  // The ranks share only the answer, so the margin is left to the coordinator.
  if (arguments.margin && !ranks.is_worker()) {
    const CoveringWithMargin result =
        solve_with_margin(agents.covering, Supervisor(options, arguments.quiet).options());
    report_and_draw(arguments, agents, result);
    return result.margin ? answered : not_answered;
  }
  // The workers must plan as the coordinator does, whose answer has half of the error.
  if (arguments.margin) options.error = std::max(options.error / 2, 1e-300);
  const CoveringResult result = solve(agents.covering, Supervisor(options, arguments.quiet).options());
  if (!ranks.is_worker()) report_and_draw(arguments, agents, result);
  return status_of(result);
}

}  // namespace pinmatch::cli
