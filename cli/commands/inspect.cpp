#include "cli/commands/commands.hpp"
#include "cli/commands/question.hpp"
#include "cli/input/words.hpp"
#include "cli/output/bounds_text.hpp"
#include "cli/output/report.hpp"
#include "cli/supervisor.hpp"
#include "engine/covering/solve.hpp"

namespace pinmatch::cli {
namespace {

struct Forecast {
  Result result;
  double seconds;
  std::string obstacle;  // empty if the decision fits the limits
};

template <class Decide>
Forecast forecast_of(const Arguments& arguments, Decide decide) {
  const Supervisor supervisor(arguments.options, arguments.quiet);
  engine::Run run(supervisor.options(), {.plan_only = true});
  Forecast forecast{decide(run), run.estimated_seconds(), {}};
  if (forecast.result.answer != Answer::unknown) return forecast;
  forecast.obstacle = forecast.result.reason;
  if (forecast.obstacle.empty() && forecast.seconds > arguments.options.time_limit)
    forecast.obstacle = "The estimate is past the time limit.";
  return forecast;
}

void write_forecast(JsonLine& json, const Forecast& forecast) {
  const auto& [result, seconds, obstacle] = forecast;
  json.raw("fits", obstacle.empty() ? "true" : "false");
  if (!obstacle.empty()) json.text("reason", obstacle);
  if (result.plan) write_plan(json, *result.plan);
  if (result.plan || result.answer != Answer::unknown)
    json.raw("estimated_seconds", fmt::format("{:.3g}", seconds));
}

void write_forecast(Output& output, const Forecast& forecast) {
  const auto& [result, seconds, obstacle] = forecast;
  if (result.plan) {
    write_plan(output, *result.plan);
    output.line(
        "Estimate: {} to decide. A shortcut may find a yes sooner; a witness may take a few times that.",
        duration_text(seconds));
  }
  if (result.answer != Answer::unknown)
    output.line("Plan: none is needed; the steps before the determinants settle it.");
  if (!obstacle.empty()) output.line("It does not fit the limits. {}", printable(obstacle));
}

void inspect_agents(const Arguments& arguments, Output& output) {
  const Covering covering = load_agents(arguments).covering;
  std::optional<Forecast> forecast;
  if (covering.visits() == 2)
    forecast = forecast_of(arguments, [&](engine::Run& run) { return engine::solve_within(covering, run); });
  if (arguments.json) {
    JsonLine json(output);
    json.number("agents", covering.agents());
    json.raw("distinct", std::to_string(covering.groups().size()));
    write_bounds(json, covering);
    if (forecast) write_forecast(json, *forecast);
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
  if (forecast) return write_forecast(output, *forecast);
  output.line("Plan: none; the engine is only for two visits, and a search cannot foresee its time.");
}

void inspect_graph(const Arguments& arguments, Output& output) {
  const Question question(arguments);
  const Multigraph& graph = question.file().graph;
  const Forecast forecast = forecast_of(arguments, [&](engine::Run& run) {
    return arguments.spectrum ? Result(engine::spectrum(graph, run)) : Result(question.match(run));
  });
  if (arguments.json) {
    JsonLine json(output);
    json.number("vertices", graph.vertices());
    json.raw("edges", std::to_string(graph.edges().size()));
    write_forecast(json, forecast);
    return json.finish();
  }
  output.line("Instance:");
  output.table("<<", {{"vertices", std::to_string(graph.vertices())},
                      {"edges", std::to_string(graph.edges().size())}});
  write_forecast(output, forecast);
}

}  // namespace

ExitStatus run_inspect(const Arguments& arguments, Output& output) {
  (arguments.graph ? inspect_graph : inspect_agents)(arguments, output);
  return answered;
}

}  // namespace pinmatch::cli
