#include <array>

#include "cli/commands/commands.hpp"
#include "cli/commands/question.hpp"
#include "cli/input/words.hpp"
#include "cli/output/report.hpp"
#include "cli/output/spectrum_text.hpp"
#include "cli/program.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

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
  const std::size_t shown = rows_shown(matching.size());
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
      spectrum(file.graph, Supervisor(enlist(arguments), arguments.quiet).options());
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

ExitStatus answer_matching(const Arguments& arguments, const Question& question, Output& output) {
  const GraphFile& file = question.file();
  const std::string target = question.target() ? std::to_string(*question.target()) : file.long_target;
  const MatchResult result = [&] {
    const Supervisor supervisor(enlist(arguments), arguments.quiet);
    engine::Run run(supervisor.options());
    return question.match(run);
  }();
  const bool has_matching = result.answer == Answer::yes && arguments.options.witness;
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (has_matching)
      json.list("matching", result.matching, [&](std::size_t index) { return edge_json(file, index); });
    return finish_result(json, result, arguments);
  }
  const std::string goal = arguments.counts  ? " with these colour counts"
                           : !target.empty() ? fmt::format(" of weight {}{}", target, in_scale(arguments))
                                             : "";
  write_verdict(
      output, result,
      {"there is a perfect matching" + goal + ".", "there is no perfect matching" + goal + ".",
       has_matching ? "The matching below has been verified." : "The engine proved that one exists."});
  if (!result.matching.empty())
    write_edges(output, file, result.matching,
                arguments.counts ? "colour"
                : target.empty() ? "value"
                                 : "weight");
  return finish_result(output, result, arguments);
}

}  // namespace

ExitStatus run_match(const Arguments& arguments, Output& output) {
  const Question question(arguments);
  return arguments.spectrum ? answer_spectrum(arguments, question.file(), output)
                            : answer_matching(arguments, question, output);
}

}  // namespace pinmatch::cli
