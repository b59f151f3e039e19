// pinmatch info

#include "cli/commands/commands.hpp"
#include "cli/reports/reports.hpp"

namespace pinmatch::cli {

ExitStatus run_info(const Arguments& arguments) {
  report(arguments, system_info());
  return answered;
}

}  // namespace pinmatch::cli
