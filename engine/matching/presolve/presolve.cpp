#include "engine/matching/presolve/presolve.hpp"

#include <algorithm>
#include <utility>

#include "engine/matching/presolve/extremes.hpp"
#include "engine/matching/presolve/prune.hpp"
#include "engine/matching/presolve/reasons.hpp"

namespace pinmatch::engine {
namespace {

// Dropping edges tightens the bounds, which drops more edges; nearly all of the gain comes in the first
// passes.
constexpr int most_passes = 6;

// Bounding the colours takes a step for each colour and edge. It pays if it saves so many field operations
// for each step, and all passes together get about a second. `scripts/bench covering` shows their effect.
constexpr double operations_per_bounding_step = 8000;
constexpr double most_bounding_steps = 0x1p24;

// The prices under which a matching costs `sign` times its sum for one constraint.
Multipliers only(const Problem& problem, std::size_t constraint, int sign) {
  Multipliers prices(problem.constraints.size());
  prices[constraint] = sign;
  return prices;
}

// What bounding the constraints of one problem shares.
struct Bounder {
  // Bounds one constraint, whose sum is that of `weights`, and marks the edges that would take a matching
  // past it.
  Refutation bound(std::size_t index, std::span<const std::int64_t> weights) {
    SideConstraint& constraint = problem.constraints[index];
    lattice = find_lattice(problem, forest, weights, run);
    if (Refutation none = refute_by_lattice(problem, only(problem, index, 1), lattice, proof)) return none;
    if (lattice.step == 0) {
      constraint.below = constraint.above = 0;
      return std::nullopt;
    }
    const Extremes range = find_extremes(problem, adjacency, weights, lattice, constraint.target, run);
    constraint.below = std::min(constraint.below, constraint.target - range.lightest);
    constraint.above = std::min(constraint.above, range.heaviest - constraint.target);
    if (constraint.below < 0) return refute(only(problem, index, 1), range.light, range.lightest);
    if (constraint.above < 0) return refute(only(problem, index, -1), range.heavy, -range.heaviest);
    for (const int sign : {1, -1}) {
      const Duals& duals = sign > 0 ? range.light : range.heavy;
      if (run.switches().shortcuts &&
          mark_too_costly(problem, {weights, sign}, duals, sign * constraint.target, excluded, run))
        proof.add_prices(problem, only(problem, index, sign), duals);
    }
    return std::nullopt;
  }

  std::string refute(const Multipliers& prices, const Duals& duals, Wide least) {
    proof.add_prices(problem, prices, duals);
    return bound_reason(problem, prices, least);
  }

  Problem& problem;
  const Adjacency& adjacency;
  Proof& proof;
  Run& run;
  SpanningForest forest{problem, adjacency, run};
  std::vector<bool> excluded = std::vector<bool>(problem.edges.size());
  Lattice lattice{};  // of the last constraint
};

Presolved presolve_by_weight(Problem& problem, Proof& proof, Run& run) {
  for (int pass = 1;; ++pass) {
    std::optional<Adjacency> adjacency;
    if (Refutation none = prune(problem, Pruning::thorough, adjacency, proof, run)) return {none, {}};
    Bounder bounder{problem, *adjacency, proof, run};
    if (Refutation none = bounder.bound(0, values_of(problem))) return {none, {}};
    if (pass == most_passes || !erase_edges(problem, bounder.excluded))
      return {std::nullopt, std::move(bounder.lattice)};
    problem.narrowed = true;
  }
}

// A colour has at most as many edges in a matching as they have first ends.
std::string refute_by_scarcity(const Problem& problem, std::size_t colour, Proof& proof) {
  Duals duals{0, std::vector<Wide>(problem.vertices)};
  for (const Edge& edge : problem.edges) {
    if (std::cmp_equal(edge.value, colour) && std::exchange(duals.potentials[edge.u], -2) == 0)
      duals.total -= 2;
  }
  const Multipliers prices = only(problem, colour, -1);
  proof.add_prices(problem, prices, duals);
  return bound_reason(problem, prices, duals.total / 2);
}

// What counting alone shows. Sets `dropped` if a colour that has had its share still had edges.
Refutation count_colours(Problem& problem, bool& dropped, Proof& proof) {
  const auto add_prices = [&](const Multipliers& prices) {
    if (proof.is_recording()) proof.add_prices(problem, prices, {0, std::vector<Wide>(problem.vertices)});
  };
  std::vector<Wide> available(problem.constraints.size());
  for (const Edge& edge : problem.edges) ++available[static_cast<std::size_t>(edge.value)];
  Multipliers is_spent(available.size());
  for (std::size_t colour = 0; colour < available.size(); ++colour) {
    SideConstraint& constraint = problem.constraints[colour];
    if (constraint.target < 0) {
      add_prices(only(problem, colour, 1));
      return bound_reason(problem, only(problem, colour, 1), 0);
    }
    if (constraint.target > available[colour]) return refute_by_scarcity(problem, colour, proof);
    constraint.below = std::min(constraint.below, constraint.target);
    constraint.above =
        std::min(constraint.above, std::min<Wide>(available[colour], problem.pairs()) - constraint.target);
    is_spent[colour] = constraint.target == 0 && available[colour] > 0 ? 1 : 0;
  }
  dropped = std::ranges::count(is_spent, 1) > 0;
  if (!dropped) return std::nullopt;
  add_prices(is_spent);
  std::erase_if(problem.edges,
                [&](const Edge& edge) { return is_spent[static_cast<std::size_t>(edge.value)] == 1; });
  return std::nullopt;
}

Refutation prune_and_count(Problem& problem, Pruning pruning, std::optional<Adjacency>& adjacency,
                           Proof& proof, Run& run) {
  for (bool dropped = true; dropped; problem.narrowed = problem.narrowed || dropped) {
    if (Refutation none = prune(problem, pruning, adjacency, proof, run)) return none;
    if (Refutation none = count_colours(problem, dropped, proof)) return none;
  }
  return std::nullopt;
}

Refutation bound_colours(Problem& problem, const Adjacency& adjacency, bool& dropped, Proof& proof,
                         Run& run) {
  Bounder bounder{problem, adjacency, proof, run};
  for (std::size_t colour = 0; colour < problem.constraints.size(); ++colour) {
    const SideConstraint& constraint = problem.constraints[colour];
    if (constraint.below == 0 && constraint.above == 0) continue;
    if (Refutation none = bounder.bound(colour, edge_prices(problem, only(problem, colour, 1)))) return none;
  }
  dropped = erase_edges(problem, bounder.excluded);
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

Refutation presolve_by_colour(Problem& problem, const SolvingCost& solving_cost, Proof& proof, Run& run) {
  double budget = most_bounding_steps;
  for (bool dropped = true; dropped; problem.narrowed = problem.narrowed || dropped) {
    std::optional<Adjacency> adjacency;
    if (Refutation none = prune_and_count(problem, Pruning::thorough, adjacency, proof, run)) return none;
    if (!is_worth_bounding(problem, solving_cost, budget, run)) break;
    if (Refutation none = bound_colours(problem, *adjacency, dropped, proof, run)) return none;
  }
  return std::nullopt;
}

}  // namespace

Presolved presolve(Problem& problem, const SolvingCost& solving_cost, Proof& proof, Run& run) {
  if (problem.by_colour) return {presolve_by_colour(problem, solving_cost, proof, run), {}};
  return presolve_by_weight(problem, proof, run);
}

Refutation presolve_quickly(Problem& problem, std::optional<Adjacency>& adjacency, Proof& proof, Run& run) {
  return problem.by_colour ? prune_and_count(problem, Pruning::linear, adjacency, proof, run)
                           : prune(problem, Pruning::linear, adjacency, proof, run);
}

}  // namespace pinmatch::engine
