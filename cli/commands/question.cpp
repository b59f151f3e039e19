#include "cli/commands/question.hpp"

#include "cli/commands/inputs.hpp"
#include "cli/flags/hints.hpp"
#include "cli/terminal/failure.hpp"

namespace pinmatch::cli {

Question::Question(const Arguments& arguments, Ranks& ranks)
    : file_(load_graph(arguments, ranks)),
      target_(arguments.target ? Weight(*arguments.target) : file_.target),
      counts_(file_.digits.value_or(Counts{})) {
  try {
    if (arguments.counts)
      counts_ = file_.counts(*arguments.counts, ranks.is_worker() ? nullptr : tell_warning);
  } catch (const InvalidInput& invalid) {
    throw Failure(std::string("--counts: ") + invalid.what());
  }
}

}  // namespace pinmatch::cli
