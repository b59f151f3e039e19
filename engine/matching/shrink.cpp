#include "engine/matching/shrink.hpp"

#include <algorithm>
#include <cmath>

#include "engine/matching/potentials.hpp"
#include "engine/matching/prune.hpp"

namespace pinmatch::engine {
namespace {

using reductions::to_text;

// Dropping arcs tightens the bounds, which drops more arcs; nearly all of the gain comes in the first passes.
constexpr int most_passes = 6;

// `claim` is what holds for the quota's sum in every perfect matching.
std::string refutation(const Problem& problem, const Quota& quota, const std::string& claim) {
  return std::string(problem.narrowed ? "Without the edges that the goal rules out, the " : "The ") +
         quota.subject + " of every perfect matching is " + claim + ", so none has " + to_text(quota.asked) +
         ".";
}

Refutation check_bounds(const Problem& problem, const Quota& quota) {
  if (quota.below >= 0 && quota.above >= 0) return std::nullopt;
  return refutation(problem, quota,
                    quota.below < 0 ? "at least " + to_text(quota.asked - quota.below)
                                    : "at most " + to_text(quota.asked + quota.above));
}

// Bounds one quota, whose sum is that of `weights`, and marks the arcs that would take a matching past it.
Refutation bound_quota(const Problem& problem, const Adjacency& adjacency,
                       std::span<const std::int64_t> weights, const Lattice& lattice, Quota& quota,
                       std::vector<bool>& excluded, Run& run) {
  const Wide offset = lattice.base - quota.target;
  if (lattice.step == 0) {
    if (offset != 0) return refutation(problem, quota, to_text(quota.asked + offset));
    quota.below = quota.above = 0;
    return std::nullopt;
  }
  if (offset % lattice.step != 0) {
    const Wide residue = reductions::residue(quota.asked + offset, lattice.step);
    return refutation(problem, quota, to_text(residue) + " modulo " + to_text(lattice.step));
  }
  const Extremes range = find_extremes(problem, adjacency, weights, lattice, quota.target, run);
  quota.below = std::min(quota.below, quota.target - range.lightest);
  quota.above = std::min(quota.above, range.heaviest - quota.target);
  if (Refutation outside = check_bounds(problem, quota)) return outside;
  if (!run.tuning().shortcuts) return std::nullopt;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (range.light.excludes(problem.arcs[i], weights[i], quota.target) ||
        range.heavy.excludes(problem.arcs[i], weights[i], quota.target)) {
      excluded[i] = true;
    }
  }
  return std::nullopt;
}

Shrunk shrink_by_weight(Problem& problem, Run& run) {
  for (int pass = 1;; ++pass) {
    if (Refutation none = prune(problem, run)) return {none, {}};
    const Adjacency adjacency(problem, run);
    const std::vector<std::int64_t> weights = values_of(problem);
    const Lattice lattice = find_lattice(problem, adjacency, weights, run);
    std::vector<bool> excluded(weights.size());
    Quota& quota = problem.quotas.front();
    if (Refutation none = bound_quota(problem, adjacency, weights, lattice, quota, excluded, run))
      return {none, {}};
    if (pass == most_passes || !erase_arcs(problem, excluded)) {
      return {std::nullopt, target_grid(problem, lattice, run)};
    }
    problem.narrowed = true;
  }
}

// What counting alone shows. Sets `dropped` if a colour that has had its share still had arcs.
Refutation count_colours(Problem& problem, bool& dropped) {
  std::vector<Wide> available(problem.quotas.size());
  for (const Arc& arc : problem.arcs) ++available[static_cast<std::size_t>(arc.value)];
  for (std::size_t colour = 0; colour < available.size(); ++colour) {
    Quota& quota = problem.quotas[colour];
    quota.below = std::min(quota.below, quota.target);
    quota.above = std::min(quota.above, std::min<Wide>(available[colour], problem.pairs()) - quota.target);
    if (Refutation outside = check_bounds(problem, quota)) return outside;
  }
  dropped = std::erase_if(problem.arcs, [&](const Arc& arc) {
              return problem.quotas[static_cast<std::size_t>(arc.value)].target == 0;
            }) > 0;
  return std::nullopt;
}

Refutation bound_colours(Problem& problem, bool& dropped, Run& run) {
  const Adjacency adjacency(problem, run);
  std::vector<bool> excluded(problem.arcs.size());
  std::vector<std::int64_t> has_colour(problem.arcs.size());
  for (std::size_t colour = 0; colour < problem.quotas.size(); ++colour) {
    Quota& quota = problem.quotas[colour];
    if (quota.below == 0 && quota.above == 0) continue;
    for (std::size_t i = 0; i < has_colour.size(); ++i) {
      has_colour[i] = problem.arcs[i].value == static_cast<std::int64_t>(colour) ? 1 : 0;
    }
    const Lattice lattice = find_lattice(problem, adjacency, has_colour, run);
    if (Refutation none = bound_quota(problem, adjacency, has_colour, lattice, quota, excluded, run))
      return none;
  }
  dropped = erase_arcs(problem, excluded);
  return std::nullopt;
}

// Spends from `budget`, which keeps a hopeless question from being shrunk at length before it is declined.
bool is_worth_bounding(const Problem& problem, Effort effort, double& budget, const Run& run) {
  const double steps = static_cast<double>(problem.quotas.size()) * static_cast<double>(problem.arcs.size());
  if (!run.tuning().shortcuts || steps > budget) return false;
  budget -= steps;
  const double operations = count_points(colour_orders(problem.quotas)) * std::pow(problem.pairs(), 3) / 3;
  return effort == Effort::thorough || operations > 8000 * steps;
}

Shrunk shrink_by_colour(Problem& problem, Effort effort, Run& run) {
  bool dropped = true;
  double budget = 0x1p24;
  while (dropped) {
    Refutation none = prune(problem, run);
    if (!none) none = count_colours(problem, dropped);
    if (!none && !dropped && is_worth_bounding(problem, effort, budget, run)) {
      none = bound_colours(problem, dropped, run);
    }
    if (none) return {none, {}};
    problem.narrowed = problem.narrowed || dropped;
  }
  return {std::nullopt, colour_grid(problem)};
}

}  // namespace

Shrunk shrink(Problem& problem, Effort effort, Run& run) {
  return problem.by_colour ? shrink_by_colour(problem, effort, run) : shrink_by_weight(problem, run);
}

}  // namespace pinmatch::engine
