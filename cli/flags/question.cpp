#include "cli/flags/question.hpp"

#include <utility>

namespace pinmatch::cli {

ReadOptions read_options(const Arguments& arguments, Warn warn) {
  using Values = ReadOptions::Values;
  ReadOptions options;
  options.warn = std::move(warn);
  options.visits = arguments.visits;
  options.values = arguments.counts                               ? Values::colours
                   : arguments.has_target() || arguments.spectrum ? Values::weights
                                                                  : Values::stated;
  options.parts = {arguments.goal.objective != Goal::Objective::none, arguments.has_target(),
                   arguments.counts.has_value()};
  if (options.parts.costs || (options.parts.weights && options.parts.colours)) options.values = Values::parts;
  options.sides = arguments.general     ? ReadOptions::Sides::general
                  : arguments.bipartite ? ReadOptions::Sides::bipartite
                                        : ReadOptions::Sides::by_format;
  options.format = arguments.format.value_or("");
  options.columns = arguments.columns;
  options.round = arguments.round;
  options.scale = arguments.scale;
  return options;
}

Question::Question(const Arguments& arguments, GraphFile file, const Warn& warn)
    : file_(std::move(file)),
      target_(arguments.goal.weight.least ? Weight(*arguments.goal.weight.least) : file_.target),
      counts_(file_.digits.value_or(Counts{})) {
  Goal goal = arguments.goal;
  if (arguments.counts) file_.set_counts(goal, *arguments.counts, warn);
  if (arguments.needs_goal()) {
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
