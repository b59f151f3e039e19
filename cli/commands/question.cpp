#include "cli/commands/question.hpp"

#include "cli/commands/inputs.hpp"
#include "cli/flags/hints.hpp"
#include "cli/terminal/failure.hpp"

namespace pinmatch::cli {

Question::Question(const Arguments& arguments, Ranks& ranks)
    : file_(load_graph(arguments, ranks)),
      target_(arguments.goal.weight.least ? Weight(*arguments.goal.weight.least) : file_.target),
      counts_(file_.digits.value_or(Counts{})) {
  Goal goal = arguments.goal;
  try {
    if (arguments.counts)
      file_.set_counts(goal, *arguments.counts, ranks.is_worker() ? nullptr : tell_warning);
  } catch (const InvalidInput& invalid) {
    throw Failure(std::string("--counts: ") + invalid.what());
  }
  if (arguments.needs_goal()) {
    if (file_.digits)
      throw Failure("the file's target overflows 64 bits, which is allowed only for a perfect matching");
    if (file_.target) goal.weight = {file_.target->value, file_.target->value};
    goal_ = std::move(goal);
  } else if (arguments.counts) {
    for (const auto& [colour, count] : goal.counts) counts_.by_colour[colour] = count.least.value();
    counts_.names = std::move(goal.names);
  }
}

}  // namespace pinmatch::cli
