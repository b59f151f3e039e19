// pinmatch rn3dm

#include "cli/commands/commands.hpp"
#include "cli/commands/inputs.hpp"
#include "cli/reports/reports.hpp"
#include "cli/terminal/supervisor.hpp"

namespace pinmatch::cli {

ExitStatus run_rn3dm(const Arguments& arguments, Ranks& ranks) {
  const Rn3dm rn3dm = load_numbers(arguments, ranks);
  const Rn3dmResult result =
      solve(rn3dm, Supervisor(ranks.broadcast_command(arguments.options), arguments.quiet).options());
  if (!ranks.is_worker()) report(arguments, rn3dm, result);
  return status_of(result);
}

}  // namespace pinmatch::cli
