#include "cli/commands/question.hpp"

#include "cli/commands/commands.hpp"
#include "cli/input/long_weights.hpp"
#include "cli/input/words.hpp"

namespace pinmatch::cli {
namespace {

Counts resolve(const AskedCounts& asked, EdgeValues& values) {
  Counts counts;
  for (const auto& [name, count] : asked) {
    const std::int64_t colour = values.asked_colour(name);
    if (!counts.by_colour.emplace(colour, count).second)
      throw Failure(fmt::format("--counts has colour {} twice", in_quotes(name)));
    counts.names[colour] = '"' + name + '"';
  }
  return counts;
}

EdgeValues::Meaning meaning_of(const Arguments& arguments) {
  if (arguments.counts) return EdgeValues::Meaning::colour;
  return arguments.target || arguments.spectrum ? EdgeValues::Meaning::weight : EdgeValues::Meaning::none;
}

}  // namespace

Question::Question(const Arguments& arguments)
    : source_(read_input(arguments, *arguments.graph)),
      file_(read_graph(source_, {meaning_of(arguments), arguments.general, arguments.scale})),
      target_(arguments.target ? arguments.target : file_.target),
      counts_(resolve(arguments.counts.value_or(AskedCounts{}), file_.values)) {
  if (file_.long_target.empty()) return;
  std::optional<Counts> digits = counts_for_target(file_.long_target, file_.graph, file_.values);
  if (!digits) {
    source_.fail(
        fmt::format("the target overflows 64 bits; that is allowed only if all weights are powers of {}, one "
                    "more than the edges of a perfect matching",
                    file_.graph.vertices() / 2 + 1));
  }
  counts_ = std::move(*digits);
}

MatchResult Question::match(engine::Run& run) const {
  if (!counts_.by_colour.empty()) return engine::match(file_.graph, counts_, run);
  return target_ ? engine::match(file_.graph, Weight{*target_}, run) : engine::match(file_.graph, run);
}

}  // namespace pinmatch::cli
