// The margin, by bisection. With finitely many visits it is nearly always within a step or two of what the
// prefix bound allows, so the probes start there and their strides double. Forever, a "no" costs far more
// than a "yes", so they come from below.
#include <algorithm>
#include <utility>

#include "engine/run.hpp"
#include "pinmatch/solve.hpp"
#include "reductions/agents.hpp"
#include "reductions/density.hpp"
#include "reductions/prefix_bound.hpp"

namespace pinmatch {
namespace {

constexpr double most_probes = 256;

// The ends may be 2^63 or more apart.
std::int64_t half_of_range(std::int64_t low, std::int64_t high) {
  return static_cast<std::int64_t>((reductions::Wide{high} - low) / 2);
}

std::int64_t largest_frequency(const Covering& covering) {
  std::int64_t largest = covering.groups().back().frequency;
  for (const Covering::Group& run : covering.later_runs()) largest = std::max(largest, run.frequency);
  return largest;
}

// The least shift above `low` that has this property, which `high` and all larger ones have.
template <class Property>
std::int64_t least_shift_that(const Covering& covering, std::int64_t low, std::int64_t high, Property has) {
  while (low + 1 < high) {
    const std::int64_t middle = low + half_of_range(low, high);
    (has(reductions::shifted(covering, middle)) ? high : low) = middle;
  }
  return high;
}

// A shift that has a schedule, and one that has none, by the bounds alone. With every frequency at 1 there is
// one. The prefix bound fails with any frequency above 2n, and the density with all above n.
std::pair<std::int64_t, std::int64_t> bracket(const Covering& covering) {
  const std::int64_t low = 1 - largest_frequency(covering);
  if (covering.visits() != Covering::forever) {
    return {low,
            least_shift_that(covering, low, low + 2 * covering.agents(), reductions::find_prefix_violation)};
  }
  const std::int64_t high = least_shift_that(covering, low, covering.agents(), [](const Covering& probe) {
    return reductions::density_is_below_one(probe.later_runs());
  });
  if (covering.switch_after() != 0) return {low, high};
  return {least_shift_that(
              covering, low, high,
              [](const Covering& probe) { return !reductions::density_ensures_a_cycle(probe.groups()); }) -
              1,
          high};
}

}  // namespace

MarginResult margin(const Covering& covering, const Options& options) {
  const engine::Run run(options);
  if (covering.visits() == 1)
    throw InvalidInput("with one visit any frequencies have a schedule, so there is no margin");
  Options probe = options;
  probe.witness = false;
  probe.cluster = {};
  probe.error = std::max(options.error / most_probes, 1e-300);

  auto [low, high] = bracket(covering);
  const bool is_endless = covering.visits() == Covering::forever;
  MarginResult result;
  result.method = is_endless ? "density" : "prefix-bound";
  result.error_bound = 0;
  for (unsigned probes = 0; low + 1 < high; ++probes) {
    const std::int64_t half = half_of_range(low, high);
    const std::int64_t shift =
        is_endless ? low + (half + 1) / 2 : high - std::min(std::int64_t{1} << std::min(probes, 62U), half);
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
