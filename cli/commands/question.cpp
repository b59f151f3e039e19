#include "cli/commands/question.hpp"

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/input/long_weights.hpp"
#include "cli/input/numbers.hpp"
#include "cli/input/words.hpp"

namespace pinmatch::cli {
namespace {

using AskedCounts = std::vector<std::pair<std::string, std::int64_t>>;

// COLOUR:N,... An item ends at the first comma that follows a count, so a colour may hold commas and colons.
AskedCounts parse_counts(const std::string& text) {
  AskedCounts counts;
  std::size_t start = 0;
  for (std::size_t end = 0; end < text.size(); ++end) {
    end = std::min(text.find(',', end), text.size());
    const std::string_view item = std::string_view(text).substr(start, end - start);
    const std::size_t colon = item.rfind(':');
    if (colon == std::string_view::npos) continue;
    const std::string_view colour = trimmed(item.substr(0, colon));
    const WholeNumber count = read_whole(trimmed(item.substr(colon + 1)));
    if (colour.empty() || !count || count.value < 0) break;
    counts.emplace_back(colour, count.value);
    start = end + 1;
  }
  if (counts.empty() || start < text.size()) {
    throw Failure(
        fmt::format("--counts takes COLOUR:N,... with whole N of 0 or more, as in red:3,blue:5, not {}",
                    in_quotes(text.substr(start))));
  }
  return counts;
}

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
    : asked_counts_(arguments.counts ? parse_counts(*arguments.counts) : AskedCounts{}),
      source_(read_input(arguments, *arguments.graph)),
      file_(read_graph(source_, {meaning_of(arguments), arguments.general, arguments.scale})),
      target_(arguments.target ? arguments.target : file_.target),
      counts_(resolve(asked_counts_, file_.values)) {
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

MatchResult Question::match(const Options& options) const {
  if (!counts_.by_colour.empty()) return pinmatch::match(file_.graph, counts_, options);
  return target_ ? pinmatch::match(file_.graph, Weight{*target_}, options)
                 : pinmatch::match(file_.graph, options);
}

}  // namespace pinmatch::cli
