#include "engine/matching/wide_weights.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "engine/matching/blocks.hpp"
#include "engine/matching/digits.hpp"
#include "engine/matching/enumerate.hpp"

namespace pinmatch::engine {
namespace {

std::string asked_weight(const Problem& problem) { return reductions::to_text(problem.quotas.front().asked); }

// A wrong "no" must miss a spelling that has a solution, so the bounds of the spellings do not add up.
Outcome solve_by_digits(const Problem& problem, const std::vector<Digit>& digits,
                        const std::vector<std::vector<Quota>>& spellings, Run& run) {
  const Run::Reservation copy = reserve_copy(problem, run);
  std::vector<std::int64_t> colours(digits.size());
  std::iota(colours.begin(), colours.end(), 0);
  double error_bound = 0;
  for (const std::vector<Quota>& quotas : spellings) {
    Problem coloured = relabelled(problem, digits, colours, run);
    coloured.by_colour = true;
    coloured.quotas = quotas;
    Outcome outcome = solve_problem(std::move(coloured), Effort::thorough, run);
    if (outcome.found) return outcome;
    error_bound = std::max(error_bound, outcome.error_bound);
  }
  if (spellings.empty())
    return Outcome::no("No mix of the usable edges' weights sums to " + asked_weight(problem) + ".");
  return Outcome::no("Few mixes of the edges' weights sum to " + asked_weight(problem) +
                         ", and no perfect matching has one of them.",
                     error_bound);
}

std::optional<Outcome> solve_by_enumeration(const Problem& problem, double rival_operations, Run& run) {
  std::optional<Outcome> outcome;
  const auto look = [&](Wide weight, std::span<const ArcIndex> arcs) {
    if (weight != problem.quotas.front().target) return true;
    outcome = Outcome::yes(problem.taken);
    for (const ArcIndex arc : arcs) outcome->witness.push_back(problem.arcs[arc].edge);
    return false;
  };
  if (!enumerate_matchings(problem, rival_operations, look, run)) return outcome;
  return Outcome::no("All perfect matchings were tried, and none weighs " + asked_weight(problem) + ".");
}

}  // namespace

std::optional<Outcome> solve_wide_weights(const Problem& problem, const Workload& workload, Run& run) {
  constexpr double quick_operations = 0x1p32;  // about a second
  const std::vector<Digit> digits = find_digits(problem);
  const auto spellings = spell_target(problem, digits);
  double digit_points = std::numeric_limits<double>::infinity();
  if (spellings) {
    digit_points = 0;
    // A spelling costs some points' worth even if its grid is tiny.
    for (const std::vector<Quota>& quotas : *spellings)
      digit_points += 64 + count_points(colour_orders(quotas));
  }
  const double digit_operations = digit_points * workload.operations_per_point(Route::lanes);
  const bool prefer_digits = digit_operations < workload.least_operations();
  const double operations = std::min(digit_operations, workload.least_operations());
  if (!prefer_digits || operations > quick_operations) {
    if (std::optional<Outcome> outcome =
            solve_by_blocks(problem, {operations, workload.operations_per_point(Route::lanes)}, run))
      return outcome;
    if (std::optional<Outcome> outcome = solve_by_enumeration(problem, operations, run)) return outcome;
  }
  if (prefer_digits) return solve_by_digits(problem, digits, *spellings, run);
  return std::nullopt;
}

}  // namespace pinmatch::engine
