// pinmatch match

#include "cli/commands/commands.hpp"
#include "cli/commands/question.hpp"
#include "cli/reports/reports.hpp"
#include "cli/terminal/supervisor.hpp"

namespace pinmatch::cli {

ExitStatus run_match(const Arguments& arguments, Ranks& ranks) {
  const Question question(arguments, ranks);
  const GraphFile& file = question.file();
  const Options options = ranks.broadcast_command(arguments.options);
  if (arguments.spectrum) {
    const SpectrumResult result = spectrum(file.graph, Supervisor(options, arguments.quiet).options());
    if (!ranks.is_worker()) report(arguments, result);
    return status_of(result);
  }
  const MatchResult result = question.put_to(
      [&](const auto&... asked) { return match(asked..., Supervisor(options, arguments.quiet).options()); });
  if (!ranks.is_worker()) report(arguments, file, question.target_text(), result);
  return status_of(result);
}

}  // namespace pinmatch::cli
