// pinmatch inspect

#include "cli/commands/commands.hpp"
#include "cli/commands/inputs.hpp"
#include "cli/reports/reports.hpp"
#include "cli/terminal/failure.hpp"
#include "cli/terminal/supervisor.hpp"
#include "pinmatch/forecast.hpp"

namespace pinmatch::cli {

ExitStatus run_inspect(const Arguments& arguments, Ranks& ranks) {
  const auto supervisor = [&] { return Supervisor(arguments.options, arguments.quiet); };
  if (arguments.graph) {
    if (arguments.question.needs_goal())
      throw Failure(
          "determinants take only perfect matchings with an exact weight or exact counts, and a search "
          "cannot foresee its time");
    const io::Posed question = load_question(arguments, ranks);
    const Multigraph& graph = question.file().graph;
    const Forecast expected = arguments.question.spectrum
                                  ? forecast_spectrum(graph, supervisor().options())
                                  : question.put_to([&](const auto&... asked) {
                                      return forecast(asked..., supervisor().options());
                                    });
    report(arguments, graph, expected);
    return answered;
  }
  const Covering covering = load_agents(arguments, ranks).covering;
  std::optional<Forecast> expected;
  if (covering.visits() == 2) expected = forecast(covering, supervisor().options());
  report(arguments, covering, expected);
  return answered;
}

}  // namespace pinmatch::cli
