#include "engine/matching/wide_weights.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "engine/matching/digits.hpp"
#include "engine/matching/enumerate.hpp"
#include "engine/matching/plan.hpp"
#include "engine/matching/prune.hpp"
#include "engine/matching/spectrum.hpp"
#include "engine/matching/sumset.hpp"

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
    for (const ArcIndex arc : arcs) outcome->edges.push_back(problem.arcs[arc].edge);
    return false;
  };
  if (!enumerate_matchings(problem, rival_operations, look, run)) return outcome;
  return Outcome::no("All perfect matchings were tried, and none weighs " + asked_weight(problem) + ".");
}

std::optional<Outcome> solve_by_blocks(const Problem& problem, Run& run) {
  const Run::Reservation copy = reserve_copy(problem, run);
  std::vector<Problem> blocks = split_into_blocks(problem);
  if (blocks.size() == 1) return std::nullopt;
  std::optional<std::vector<Wide>> parts;
  double error_bound = 0;
  {
    SumTree sums(run);
    error_bound = add_block_spectra(blocks, sums, run);
    parts = sums.split(problem.quotas.front().target);
  }
  if (!parts) {
    return Outcome::no("The graph falls into " + std::to_string(blocks.size()) +
                           " independent blocks, and no choice of their weights sums to " +
                           asked_weight(problem) + ".",
                       error_bound);
  }
  Outcome outcome = Outcome::yes(problem.taken);
  for (std::size_t i = 0; i < blocks.size() && run.options().witness; ++i) {
    blocks[i].quotas = {weight_quota((*parts)[i])};
    // The block has this weight for certain, so a "no" is only bad luck.
    Outcome part;
    do {
      part = solve_problem(blocks[i], Effort::economical, run);
    } while (part.error_bound > 0);
    outcome.edges.insert(outcome.edges.end(), part.edges.begin(), part.edges.end());
  }
  return outcome;
}

}  // namespace

std::optional<Outcome> solve_wide_weights(const Problem& problem, double points, Run& run) {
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
  const bool prefer_digits = spellings && digit_points < points;
  const double operations = std::min(points, digit_points) * estimate_operations_per_point(problem, run);
  if (!prefer_digits || operations > quick_operations) {
    try {
      if (std::optional<Outcome> outcome = solve_by_blocks(problem, run)) return outcome;
    } catch (const Declined&) {
      // Spectra need memory in proportion to their range, which the routes below do not.
    }
    if (std::optional<Outcome> outcome = solve_by_enumeration(problem, operations, run)) return outcome;
  }
  if (prefer_digits) return solve_by_digits(problem, digits, *spellings, run);
  return std::nullopt;
}

}  // namespace pinmatch::engine
