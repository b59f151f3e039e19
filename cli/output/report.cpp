#include "cli/output/report.hpp"

#include <cmath>

#include "cli/input/words.hpp"

namespace pinmatch::cli {

std::string rounded_up(double bound) {
  std::string nearest = fmt::format("{:.2g}", bound);
  if (std::strtod(nearest.c_str(), nullptr) >= bound) return nearest;
  return fmt::format("{:.2g}", bound + std::pow(10.0, std::floor(std::log10(bound)) - 1));
}

ExitStatus status_of(const Result& result) {
  return result.answer == Answer::unknown ? not_answered : answered;
}

void write_verdict(JsonLine& json, const Result& result) {
  json.text("answer", result.answer == Answer::yes ? "yes" : result.answer == Answer::no ? "no" : "unknown");
  json.text("method", result.method);
  json.raw("error_bound", result.error_bound == 0 ? "0" : fmt::format("{}", result.error_bound));
  if (result.answer != Answer::yes) json.text("reason", result.reason);
}

void write_verdict(Output& output, const Result& result, const Wording& wording) {
  const bool is_yes = result.answer == Answer::yes;
  if (result.answer == Answer::unknown) {
    output.line("Unknown: the question was not settled.");
  } else {
    output.line("{}: {}", is_yes ? "Yes" : "No", is_yes ? wording.yes : wording.no);
  }
  output.line("Why: {}", is_yes ? wording.why_yes : printable(result.reason));
  if (result.answer == Answer::unknown) return;
  if (result.error_bound == 0) {
    output.line("How sure: certain.");
  } else {
    output.line("How sure: {} with probability at most {}.", is_yes ? "incomplete" : "wrong",
                rounded_up(result.error_bound));
  }
}

void write_plan(JsonLine& json, const PlanSummary& plan) {
  json.text("kernel", plan.kernel);
  json.raw(
      "plan",
      fmt::format(
          R"({{"route":"{}","points":{:.0f},"size":{},"trials":{},"prime":{},"operations":{:.0f},"bytes":{:.0f},"threads":{}}})",
          plan.route, plan.points, plan.matrix_size, plan.trials, plan.prime, plan.operations, plan.bytes,
          plan.threads));
}

void write_plan(Output& output, const PlanSummary& plan) {
  output.line("Plan:");
  const std::string memory = fmt::format("up to {:.1f} MiB", plan.bytes / 0x1p20);
  if (plan.trials == 0) return output.table("<<", {{"route", plan.route}, {"memory", memory}});
  output.table("<<", {{"route", plan.route},
                      {"kernel", fmt::format("{}, on {}", plan.kernel, plural(plan.threads, "thread"))},
                      {"points", fmt::format("{:.0f}, in {}", plan.points, plural(plan.trials, "trial"))},
                      {"matrices", fmt::format("{0} by {0}, modulo {1}", plan.matrix_size, plan.prime)},
                      {"operations", fmt::format("{:.2g}", plan.operations)},
                      {"memory", memory}});
}

void write_stats(JsonLine& json, const Result& result) {
  json.raw("seconds", fmt::format("{:.9f}", result.seconds));
  if (result.plan) write_plan(json, *result.plan);
}

void write_stats(Output& output, const Result& result) {
  output.line("\nTime: {:.6f} s in the solver, by the method {}.", result.seconds, result.method);
  if (result.plan) write_plan(output, *result.plan);
}

std::string duration_text(double seconds) {
  if (seconds < 0.099) return fmt::format("{:.2g} ms", 1000 * seconds);
  if (seconds < 99) return fmt::format("{:.2g} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 2e5) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.3g} days", seconds / 86400);
}

std::string plural(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace pinmatch::cli
