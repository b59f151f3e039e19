#include "cli/commands/solution.hpp"

#include <algorithm>

#include "cli/output/covering_text.hpp"
#include "cli/output/report.hpp"

namespace pinmatch::cli {

void add_margin(Solution& solution, const Covering& covering, Options options) {
  CoveringResult& result = solution.result;
  MarginResult& found = solution.margin.emplace();
  options.time_limit -= result.seconds;
  if (result.answer == Answer::unknown || options.time_limit <= 0) {
    found.reason = "A limit was reached before it was looked for.";
    return;
  }
  options.error = std::max(options.error - result.error_bound, 1e-300);
  found = margin(covering, options);
  result.seconds += found.seconds;
  if (found.answer == Answer::yes) result.error_bound += found.error_bound;
}

void write_solution(JsonLine& json, const Solution& solution) {
  const auto& [result, margin] = solution;
  write_verdict(json, result);
  if (margin) json.raw("margin", solution.lacks_margin() ? "null" : std::to_string(margin->margin));
  if (solution.lacks_margin()) json.text("margin_reason", margin->reason);
  if (!result.prefix.empty()) json.list("prefix", result.prefix);
  if (!result.schedule.empty()) json.list("schedule", result.schedule);
  if (result.certificate) write_certificate(json, *result.certificate);
}

}  // namespace pinmatch::cli
