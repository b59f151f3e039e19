#include <algorithm>
#include <array>

#include "cli/commands/commands.hpp"
#include "cli/input/graph.hpp"
#include "cli/input/numbers.hpp"
#include "cli/input/words.hpp"
#include "cli/output/report.hpp"
#include "cli/output/spectrum_text.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

constexpr std::size_t most_edges_shown = 64;
constexpr std::size_t edges_shown_when_many = 10;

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

std::array<Label, 3> labels_of(const GraphFile& file, std::size_t index) {
  const Multigraph::Edge& edge = file.graph.edges()[index];
  return {file.vertex_label(edge.u), file.vertex_label(file.graph.left_vertices() + edge.v),
          file.values.label(edge.value)};
}

std::string edge_json(const GraphFile& file, std::size_t index) {
  std::string json;
  for (const Label& label : labels_of(file, index)) {
    json += (json.empty() ? "[" : ",") + (label.is_number ? label.text : json_string(label.text));
  }
  return json + "]";
}

void write_edges(Output& output, const GraphFile& file, const Matching& matching, const char* value_heading) {
  const bool is_bipartite = file.graph.is_bipartite();
  std::vector<std::vector<std::string>> rows{
      {is_bipartite ? "left" : "u", is_bipartite ? "right" : "v", value_heading}};
  const std::size_t shown = matching.size() > most_edges_shown ? edges_shown_when_many : matching.size();
  for (std::size_t i = 0; i < shown; ++i) {
    std::vector<std::string>& row = rows.emplace_back();
    for (const Label& label : labels_of(file, matching[i])) row.push_back(printable(label.text));
  }
  output.write("\n");
  output.table("<<>", rows);
  if (shown < matching.size())
    output.line("  ... and {} more edges; --json gives them all.", matching.size() - shown);
}

std::string in_scale(const Arguments& arguments) {
  return arguments.scale == 1 ? "" : fmt::format(" (after scaling by {})", arguments.scale);
}

ExitStatus answer_spectrum(const Arguments& arguments, const GraphFile& file, Output& output) {
  const SpectrumResult result =
      spectrum(file.graph, Supervisor(arguments.options, arguments.quiet).options());
  const std::vector<std::int64_t>& weights = result.weights;
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (result.answer != Answer::unknown) json.list("weights", weights);
    return finish_result(json, result, arguments);
  }
  Wording wording{
      {}, "there is no perfect matching.", "Each weight listed is proved to be that of a perfect matching."};
  if (weights.size() == 1) {
    wording.yes = fmt::format("every perfect matching weighs {}{}.", weights.front(), in_scale(arguments));
  } else if (!weights.empty()) {
    wording.yes = fmt::format("perfect matchings have {} weights, from {} to {}{}.", weights.size(),
                              weights.front(), weights.back(), in_scale(arguments));
  }
  write_verdict(output, result, wording);
  if (!weights.empty()) write_spectrum(output, weights);
  return finish_result(output, result, arguments);
}

ExitStatus answer_matching(const Arguments& arguments, const GraphFile& file, const Counts& counts,
                           Output& output) {
  const std::optional<std::int64_t> target = arguments.target ? arguments.target : file.target;
  const MatchResult result = [&] {
    const Supervisor supervisor(arguments.options, arguments.quiet);
    if (arguments.counts) return match(file.graph, counts, supervisor.options());
    return target ? match(file.graph, Weight{*target}, supervisor.options())
                  : match(file.graph, supervisor.options());
  }();
  const bool has_matching = result.answer == Answer::yes && arguments.options.witness;
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (has_matching)
      json.list("matching", result.matching, [&](std::size_t index) { return edge_json(file, index); });
    return finish_result(json, result, arguments);
  }
  const std::string goal = arguments.counts ? " with these colour counts"
                           : target         ? fmt::format(" of weight {}{}", *target, in_scale(arguments))
                                            : "";
  write_verdict(
      output, result,
      {"there is a perfect matching" + goal + ".", "there is no perfect matching" + goal + ".",
       has_matching ? "The matching below has been verified." : "The engine proved that one exists."});
  if (!result.matching.empty())
    write_edges(output, file, result.matching, arguments.counts ? "colour" : target ? "weight" : "value");
  return finish_result(output, result, arguments);
}

}  // namespace

ExitStatus run_match(const Arguments& arguments, Output& output) {
  using Meaning = EdgeValues::Meaning;
  const AskedCounts asked = arguments.counts ? parse_counts(*arguments.counts) : AskedCounts{};
  const Meaning meaning = arguments.counts                         ? Meaning::colour
                          : arguments.target || arguments.spectrum ? Meaning::weight
                                                                   : Meaning::none;
  const Source source = Source::read(*arguments.file);
  GraphFile file = read_graph(source, {meaning, arguments.general, arguments.scale});
  const Counts counts = resolve(asked, file.values);
  return arguments.spectrum ? answer_spectrum(arguments, file, output)
                            : answer_matching(arguments, file, counts, output);
}

}  // namespace pinmatch::cli
