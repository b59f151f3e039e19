#include "io/writers/verdict_text.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/base/words.hpp"

namespace pinmatch::io {

namespace {

void write_plan(Page& page, const PlanSummary& plan) {
  page.line("Plan:");
  const std::string memory = fmt::format("up to {:.1f} MiB", plan.bytes / 0x1p20);
  if (plan.trials == 0) return page.table("<<", {{"route", plan.route}, {"memory", memory}});
  page.table("<<", {{"route", plan.route},
                    {"kernel", fmt::format("{}, on {}", plan.kernel, plural(plan.threads, "thread"))},
                    {"points", fmt::format("{:.0f}, in {}", plan.points, plural(plan.trials, "trial"))},
                    {"matrices", fmt::format("{0} by {0}, modulo {1}", plan.matrix_size, plan.prime)},
                    {"operations", fmt::format("{:.2g}", plan.operations)},
                    {"memory", memory}});
}

}  // namespace

std::string rounded_up(double bound) {
  std::string nearest = fmt::format("{:.2g}", bound);
  if (std::strtod(nearest.c_str(), nullptr) >= bound) return nearest;
  return fmt::format("{:.2g}", bound + std::pow(10.0, std::floor(std::log10(bound)) - 1));
}

void write_verdict(Page& page, const Result& result, const Wording& wording) {
  const bool is_yes = result.answer == Answer::yes;
  if (result.answer == Answer::unknown) {
    page.line("Unknown: the question was not settled.");
  } else {
    page.line("{}: {}", is_yes ? "Yes" : "No", is_yes ? wording.yes : wording.no);
  }
  page.line("Why: {}", is_yes ? wording.why_yes : printable(result.reason));
  if (result.answer == Answer::unknown) return;
  if (result.error_bound == 0) {
    page.line("How sure: {}.",
              is_yes && !result.reason.empty() ? "certain that it meets the goal" : "certain");
  } else {
    page.line("How sure: {} with probability at most {}.", is_yes ? "incomplete" : "wrong",
              rounded_up(result.error_bound));
  }
}

void write_stats(Page& page, const Result& result) {
  page.line("\nTime: {:.6f} s in the solver, by the method {}.", result.seconds, result.method);
  if (result.statistics) {
    for (const auto& [name, seconds] : result.statistics->phases) page.line("  {:.6f} s {}", seconds, name);
    if (result.statistics->nodes > 0)
      page.line("Nodes of the branch and bound: {}.", result.statistics->nodes);
  }
  if (result.plan) write_plan(page, *result.plan);
}

void write_forecast(Page& page, const Forecast& forecast) {
  if (forecast.plan) {
    write_plan(page, *forecast.plan);
    page.line(
        "Estimate: {} to decide. A shortcut may find a yes sooner; a witness may take a few times that.",
        duration_text(forecast.seconds.value()));
  } else if (forecast.fits) {
    page.line("Plan: none is needed; the steps before the determinants settle it.");
  }
  if (!forecast.fits) page.line("It does not fit the limits. {}", printable(forecast.reason));
}

std::string duration_text(double seconds) {
  if (seconds < 0.099) return fmt::format("{:.2g} ms", 1000 * seconds);
  if (seconds < 99) return fmt::format("{:.2g} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 2e5) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.3g} days", seconds / 86400);
}

}  // namespace pinmatch::io
