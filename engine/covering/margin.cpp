// The margin, by bisection. It is nearly always within a step or two of what the bounds allow, so the
// probes start there and their strides double.
#include <algorithm>

#include "engine/run.hpp"
#include "pinmatch/solve.hpp"
#include "reductions/agents.hpp"
#include "reductions/density.hpp"
#include "reductions/prefix_bound.hpp"

namespace pinmatch {
namespace {

constexpr double most_probes = 128;

// The ends may be 2^63 or more apart.
std::int64_t half_of_range(std::int64_t low, std::int64_t high) {
  return static_cast<std::int64_t>((reductions::Wide{high} - low) / 2);
}

std::int64_t largest_frequency(const Covering& covering) {
  std::int64_t largest = covering.groups().back().frequency;
  for (const Covering::Group& run : covering.later_runs()) largest = std::max(largest, run.frequency);
  return largest;
}

// From a shift that has a schedule: the least one that the prefix bound or the density refutes. The one fails
// with any frequency above 2n, and the other with all above n.
std::int64_t least_refuted(const Covering& covering, std::int64_t low) {
  const bool is_endless = covering.visits() == Covering::forever;
  std::int64_t high = is_endless ? covering.agents() : low + 2 * covering.agents();
  while (low + 1 < high) {
    const std::int64_t middle = low + half_of_range(low, high);
    const Covering probe = reductions::shifted(covering, middle);
    const bool is_refuted = is_endless ? reductions::density_is_below_one(probe.later_runs())
                                       : reductions::find_prefix_violation(probe).has_value();
    (is_refuted ? high : low) = middle;
  }
  return high;
}

}  // namespace

MarginResult margin(const Covering& covering, const Options& options) {
  const engine::Run run(options);
  if (covering.visits() == 1)
    throw InvalidInput("with one visit any frequencies have a schedule, so there is no margin");
  Options probe = options;
  probe.witness = false;
  probe.error = std::max(options.error / most_probes, 1e-300);

  // With every frequency at 1 there is a schedule.
  std::int64_t low = 1 - largest_frequency(covering);
  std::int64_t high = least_refuted(covering, low);
  MarginResult result;
  result.method = covering.visits() == Covering::forever ? "density" : "prefix-bound";
  result.error_bound = 0;
  for (unsigned probes = 0; low + 1 < high; ++probes) {
    const std::int64_t shift =
        high - std::min(std::int64_t{1} << std::min(probes, 62U), half_of_range(low, high));
    probe.time_limit = options.time_limit - run.seconds();
    CoveringResult step;

    if (probe.time_limit > 0) step = solve(reductions::shifted(covering, shift), probe);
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
