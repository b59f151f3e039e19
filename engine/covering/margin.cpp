// The margin, by bisection. It is nearly always within a step or two of what the prefix bound allows, so the
// probes start there and their strides double.
#include <algorithm>

#include "engine/run.hpp"
#include "pinmatch/solve.hpp"
#include "reductions/prefix_bound.hpp"
#include "reductions/shift.hpp"

namespace pinmatch {
namespace {

constexpr double most_probes = 128;

// From a shift that has a schedule: the least one that the prefix bound refutes.
std::int64_t least_refuted(const Covering& covering, std::int64_t low) {
  std::int64_t high = low + 2 * covering.agents();
  while (high - low > 1) {
    const std::int64_t middle = low + (high - low) / 2;
    (reductions::find_prefix_violation(reductions::shifted(covering.groups(), middle)) ? high : low) = middle;
  }
  return high;
}

}  // namespace

MarginResult margin(const Covering& covering, const Options& options) {
  const engine::Run run(options);
  Options probe = options;
  probe.witness = false;
  probe.error = std::max(options.error / most_probes, 1e-300);

  // With every frequency at 1 there is a schedule.
  std::int64_t low = 1 - covering.groups().back().frequency;
  std::int64_t high = least_refuted(covering, low);
  MarginResult result;
  result.method = "prefix-bound";
  result.error_bound = 0;
  for (std::int64_t stride = 1; high - low > 1; stride *= 2) {
    const std::int64_t shift = high - std::min(stride, (high - low) / 2);
    probe.time_limit = options.time_limit - run.seconds();
    CoveringResult step;

    if (probe.time_limit > 0) step = solve(reductions::shifted(covering.groups(), shift), probe);
    if (step.answer != Answer::yes) result.method = step.method;
    if (step.answer == Answer::unknown) {
      if (run.seconds() >= options.time_limit) step.reason = "The time limit was reached.";
      result.reason = "The margin is from " + std::to_string(low) + " to " + std::to_string(high - 1) + ". " +
                      step.reason;
      result.error_bound = 1;
      result.seconds = run.seconds();
      return result;
    }
    result.error_bound += step.error_bound;
    (step.answer == Answer::yes ? low : high) = shift;
  }
  result.answer = Answer::yes;
  result.margin = low;
  result.seconds = run.seconds();
  return result;
}

}  // namespace pinmatch
