#include "cli/commands/commands.hpp"
#include "cli/commands/question.hpp"
#include "cli/input/words.hpp"
#include "cli/output/report.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

struct Size {
  const char* key;
  const char* label;
  std::int64_t value;
};

struct Inspection {
  std::vector<Size> sizes;
  Result result;
};

Inspection inspect_agents(const Arguments& arguments, Options options) {
  const Covering covering = load_agents(arguments).covering;
  options.method = Method::algebraic;
  return {{{"agents", "agents", covering.agents()},
           {"distinct", "distinct frequencies", std::ssize(covering.groups())}},
          solve(covering, Supervisor(options, arguments.quiet).options())};
}

Inspection inspect_graph(const Arguments& arguments, const Options& options) {
  const Question question(arguments);
  const Multigraph& graph = question.file().graph;
  const Supervisor supervisor(options, arguments.quiet);
  return {{{"vertices", "vertices", graph.vertices()}, {"edges", "edges", std::ssize(graph.edges())}},
          arguments.spectrum ? Result(spectrum(graph, supervisor.options()))
                             : Result(question.match(supervisor.options()))};
}

}  // namespace

ExitStatus run_inspect(const Arguments& arguments, Output& output) {
  Options options = arguments.options;
  options.plan_only = true;
  const auto [sizes, result] =
      arguments.graph ? inspect_graph(arguments, options) : inspect_agents(arguments, options);
  const bool is_settled = result.answer != Answer::unknown;
  const bool is_too_slow = result.plan && result.plan->estimated_seconds > options.time_limit;
  const std::string reason =
      is_too_slow && result.reason.empty() ? "The estimate is past the time limit." : result.reason;
  const bool fits = is_settled || reason.empty();
  if (arguments.json) {
    JsonLine json(output);
    for (const Size& size : sizes) json.raw(size.key, std::to_string(size.value));
    json.raw("fits", fits ? "true" : "false");
    if (!fits) json.text("reason", reason);
    if (result.plan) write_plan(json, *result.plan);
    if (result.plan || is_settled) {
      json.raw("estimated_seconds",
               fmt::format("{:.3g}", result.plan ? result.plan->estimated_seconds : result.seconds));
    }
    json.finish();
    return answered;
  }
  std::vector<std::vector<std::string>> rows;
  rows.reserve(sizes.size());
  for (const Size& size : sizes) rows.push_back({size.label, std::to_string(size.value)});
  output.line("Instance:");
  output.table("<<", rows);
  if (result.plan) {
    write_plan(output, *result.plan);
    output.line(
        "Estimate: {} to decide. A shortcut may find a yes sooner; a witness may take a few times that.",
        duration_text(result.plan->estimated_seconds));
  }
  if (is_settled) output.line("Plan: none is needed; the steps before the determinants settle it.");
  if (!fits) output.line("It does not fit the limits. {}", printable(reason));
  return answered;
}

}  // namespace pinmatch::cli
