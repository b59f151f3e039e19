#include "engine/matching/presolve/presolve.hpp"

#include <algorithm>

#include "engine/matching/presolve/potentials.hpp"
#include "engine/matching/presolve/prune.hpp"

namespace pinmatch::engine {
namespace {

using problems::to_text;

// Dropping edges tightens the bounds, which drops more edges; nearly all of the gain comes in the first
// passes.
constexpr int most_passes = 6;

// Bounding the colours takes a step for each colour and edge. It pays if it saves so many field operations
// for each step, and all passes together get about a second. `scripts/bench covering` shows their effect.
constexpr double operations_per_bounding_step = 8000;
constexpr double most_bounding_steps = 0x1p24;

// `claim` is what holds for the constraint's sum in every perfect matching.
std::string refutation(const Problem& problem, const SideConstraint& constraint, const std::string& claim) {
  return std::string(problem.narrowed ? "Without the edges that the goal rules out, the " : "The ") +
         constraint.subject + " of every perfect matching is " + claim + ", so none has " +
         to_text(constraint.asked) + ".";
}

Refutation check_bounds(const Problem& problem, const SideConstraint& constraint) {
  if (constraint.below >= 0 && constraint.above >= 0) return std::nullopt;
  return refutation(problem, constraint,
                    constraint.below < 0 ? "at least " + to_text(constraint.asked - constraint.below)
                                         : "at most " + to_text(constraint.asked + constraint.above));
}

// Bounds one constraint, whose sum is that of `weights`, and marks the edges that would take a matching past
// it.
Refutation bound_constraint(const Problem& problem, const Adjacency& adjacency,
                            std::span<const std::int64_t> weights, const Lattice& lattice,
                            SideConstraint& constraint, std::vector<bool>& excluded, Run& run) {
  const Wide offset = lattice.base - constraint.target;
  if (lattice.step == 0) {
    if (offset != 0) return refutation(problem, constraint, to_text(constraint.asked + offset));
    constraint.below = constraint.above = 0;
    return std::nullopt;
  }
  if (offset % lattice.step != 0) {
    const Wide residue = problems::residue(constraint.asked + offset, lattice.step);
    return refutation(problem, constraint, to_text(residue) + " modulo " + to_text(lattice.step));
  }
  const Extremes range = find_extremes(problem, adjacency, weights, lattice, constraint.target, run);
  constraint.below = std::min(constraint.below, constraint.target - range.lightest);
  constraint.above = std::min(constraint.above, range.heaviest - constraint.target);
  if (Refutation outside = check_bounds(problem, constraint)) return outside;
  if (!run.switches().shortcuts) return std::nullopt;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (range.light.excludes(problem.edges[i], weights[i], constraint.target) ||
        range.heavy.excludes(problem.edges[i], weights[i], constraint.target)) {
      excluded[i] = true;
    }
  }
  return std::nullopt;
}

Presolved presolve_by_weight(Problem& problem, Run& run) {
  for (int pass = 1;; ++pass) {
    if (Refutation none = prune(problem, run)) return {none, {}};
    const Adjacency adjacency(problem, run);
    const std::vector<std::int64_t> weights = values_of(problem);
    Lattice lattice = find_lattice(problem, adjacency, weights, run);
    std::vector<bool> excluded(weights.size());
    SideConstraint& constraint = problem.constraints.front();
    if (Refutation none = bound_constraint(problem, adjacency, weights, lattice, constraint, excluded, run))
      return {none, {}};
    if (pass == most_passes || !erase_edges(problem, excluded)) {
      return {std::nullopt, std::move(lattice)};
    }
    problem.narrowed = true;
  }
}

// What counting alone shows. Sets `dropped` if a colour that has had its share still had edges.
Refutation count_colours(Problem& problem, bool& dropped) {
  std::vector<Wide> available(problem.constraints.size());
  for (const Edge& edge : problem.edges) ++available[static_cast<std::size_t>(edge.value)];
  for (std::size_t colour = 0; colour < available.size(); ++colour) {
    SideConstraint& constraint = problem.constraints[colour];
    constraint.below = std::min(constraint.below, constraint.target);
    constraint.above =
        std::min(constraint.above, std::min<Wide>(available[colour], problem.pairs()) - constraint.target);
    if (Refutation outside = check_bounds(problem, constraint)) return outside;
  }
  dropped = std::erase_if(problem.edges, [&](const Edge& edge) {
              return problem.constraints[static_cast<std::size_t>(edge.value)].target == 0;
            }) > 0;
  return std::nullopt;
}

Refutation bound_colours(Problem& problem, bool& dropped, Run& run) {
  const Adjacency adjacency(problem, run);
  std::vector<bool> excluded(problem.edges.size());
  std::vector<std::int64_t> has_colour(problem.edges.size());
  for (std::size_t colour = 0; colour < problem.constraints.size(); ++colour) {
    SideConstraint& constraint = problem.constraints[colour];
    if (constraint.below == 0 && constraint.above == 0) continue;
    for (std::size_t i = 0; i < has_colour.size(); ++i) {
      has_colour[i] = problem.edges[i].value == static_cast<std::int64_t>(colour) ? 1 : 0;
    }
    const Lattice lattice = find_lattice(problem, adjacency, has_colour, run);
    if (Refutation none =
            bound_constraint(problem, adjacency, has_colour, lattice, constraint, excluded, run))
      return none;
  }
  dropped = erase_edges(problem, excluded);
  return std::nullopt;
}

// Spends from `budget`, which keeps a hopeless question from being presolved at length before it is declined.
bool is_worth_bounding(const Problem& problem, const SolvingCost& solving_cost, double& budget,
                       const Run& run) {
  const double steps =
      static_cast<double>(problem.constraints.size()) * static_cast<double>(problem.edges.size());
  if (!run.switches().shortcuts || steps > budget) return false;
  budget -= steps;
  return solving_cost(problem) > operations_per_bounding_step * steps;
}

Presolved presolve_by_colour(Problem& problem, const SolvingCost& solving_cost, Run& run) {
  bool dropped = true;
  double budget = most_bounding_steps;
  while (dropped) {
    Refutation none = prune(problem, run);
    if (!none) none = count_colours(problem, dropped);
    if (!none && !dropped && is_worth_bounding(problem, solving_cost, budget, run)) {
      none = bound_colours(problem, dropped, run);
    }
    if (none) return {none, {}};
    problem.narrowed = problem.narrowed || dropped;
  }
  return {std::nullopt, {}};
}

}  // namespace

Presolved presolve(Problem& problem, const SolvingCost& solving_cost, Run& run) {
  return problem.by_colour ? presolve_by_colour(problem, solving_cost, run)
                           : presolve_by_weight(problem, run);
}

}  // namespace pinmatch::engine
