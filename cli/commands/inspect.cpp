#include "cli/commands/commands.hpp"
#include "cli/commands/question.hpp"
#include "cli/input/words.hpp"
#include "cli/output/bounds_text.hpp"
#include "cli/output/report.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

// Empty if the decision fits the limits.
std::string why_it_does_not_fit(const Result& result, const Options& options) {
  if (result.answer != Answer::unknown) return {};
  const bool is_too_slow = result.plan && result.plan->estimated_seconds > options.time_limit;
  return is_too_slow && result.reason.empty() ? "The estimate is past the time limit." : result.reason;
}

void write_forecast(JsonLine& json, const Result& result, const Options& options) {
  const std::string reason = why_it_does_not_fit(result, options);
  json.raw("fits", reason.empty() ? "true" : "false");
  if (!reason.empty()) json.text("reason", reason);
  if (result.plan) write_plan(json, *result.plan);
  if (result.plan || result.answer != Answer::unknown) {
    json.raw("estimated_seconds",
             fmt::format("{:.3g}", result.plan ? result.plan->estimated_seconds : result.seconds));
  }
}

void write_forecast(Output& output, const Result& result, const Options& options) {
  if (result.plan) {
    write_plan(output, *result.plan);
    output.line(
        "Estimate: {} to decide. A shortcut may find a yes sooner; a witness may take a few times that.",
        duration_text(result.plan->estimated_seconds));
  }
  if (result.answer != Answer::unknown)
    output.line("Plan: none is needed; the steps before the determinants settle it.");
  if (const std::string reason = why_it_does_not_fit(result, options); !reason.empty())
    output.line("It does not fit the limits. {}", printable(reason));
}

void inspect_agents(const Arguments& arguments, const Options& options, Output& output) {
  const Covering covering = load_agents(arguments).covering;
  std::optional<Result> result;
  if (covering.visits() == 2) result = solve(covering, Supervisor(options, arguments.quiet).options());
  if (arguments.json) {
    JsonLine json(output);
    json.number("agents", covering.agents());
    json.raw("distinct", std::to_string(covering.groups().size()));
    write_bounds(json, covering);
    if (result) write_forecast(json, *result, options);
    return json.finish();
  }
  std::string visits = covering.visits() == Covering::forever ? "forever" : std::to_string(covering.visits());
  if (covering.switch_after() != 0)
    visits += ", with a switch after " + std::to_string(covering.switch_after());
  output.line("Instance:");
  output.table("<<", {{"agents", std::to_string(covering.agents())},
                      {"distinct frequencies", std::to_string(covering.groups().size())},
                      {"visits", visits}});
  write_bounds(output, covering);
  if (result) return write_forecast(output, *result, options);
  output.line("Plan: none; the engine is only for two visits, and a search cannot foresee its time.");
}

void inspect_graph(const Arguments& arguments, const Options& options, Output& output) {
  const Question question(arguments);
  const Multigraph& graph = question.file().graph;
  const Result result = arguments.spectrum
                            ? Result(spectrum(graph, Supervisor(options, arguments.quiet).options()))
                            : Result(question.match(Supervisor(options, arguments.quiet).options()));
  if (arguments.json) {
    JsonLine json(output);
    json.number("vertices", graph.vertices());
    json.raw("edges", std::to_string(graph.edges().size()));
    write_forecast(json, result, options);
    return json.finish();
  }
  output.line("Instance:");
  output.table("<<", {{"vertices", std::to_string(graph.vertices())},
                      {"edges", std::to_string(graph.edges().size())}});
  write_forecast(output, result, options);
}

}  // namespace

ExitStatus run_inspect(const Arguments& arguments, Output& output) {
  Options options = arguments.options;
  options.plan_only = true;
  (arguments.graph ? inspect_graph : inspect_agents)(arguments, options, output);
  return answered;
}

}  // namespace pinmatch::cli
