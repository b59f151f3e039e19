#include "cli/flags/question.hpp"

#include <utility>

#include "io/base/questions.hpp"

namespace pinmatch::cli {

ReadOptions read_options(const Arguments& arguments, Warn warn) {
  ReadOptions options;
  options.warn = std::move(warn);
  options.visits = arguments.visits;

  options.parts = {arguments.goal.objective != Goal::Objective::none, arguments.has_target(),
                   arguments.counts.has_value()};
  options.values = arguments.spectrum ? ReadOptions::Values::weights : io::values_for(options.parts);
  options.sides = arguments.general     ? ReadOptions::Sides::general
                  : arguments.bipartite ? ReadOptions::Sides::bipartite
                                        : ReadOptions::Sides::by_format;
  options.format = arguments.format.value_or("");
  options.columns = arguments.columns;
  options.round = arguments.round;
  options.scale = arguments.scale;
  return options;
}

bool needs_goal(const Arguments& arguments) {
  return arguments.counts ? !io::is_exact_question(arguments.goal, *arguments.counts)
                          : !io::is_exact_question(arguments.goal, arguments.goal.counts);
}

Question::Question(const Arguments& arguments, GraphFile file, const Warn& warn)
    : file_(std::move(file)),
      target_(arguments.goal.weight.least ? Weight(*arguments.goal.weight.least) : file_.target),
      counts_(file_.digits.value_or(Counts{})) {
  Goal goal = arguments.goal;
  if (arguments.counts) file_.set_counts(goal, *arguments.counts, warn);
  if (needs_goal(arguments)) {
    if (file_.digits)
      throw InvalidInput("the file's target overflows 64 bits, which is allowed only for a perfect matching");
    if (file_.target) goal.weight = {file_.target->value, file_.target->value};
    goal_ = std::move(goal);
  } else if (arguments.counts) {
    for (const auto& [colour, count] : goal.counts) counts_.by_colour[colour] = count.least.value();
    counts_.names = std::move(goal.names);
  }
}

}  // namespace pinmatch::cli
