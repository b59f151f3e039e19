#include "engine/matching/algebraic/prepare.hpp"

#include <algorithm>
#include <cmath>

#include "engine/matching/model/presolve.hpp"
#include "engine/matching/relax/extremes.hpp"

namespace pinmatch::engine {
namespace {

// Dropping edges tightens the bounds, which drops more edges; nearly all of the gain comes in the first
// passes.
constexpr int most_passes_for_a_weight = 6;

// Bounding the colours takes a step for each colour and edge. It pays if it saves so many field operations
// for each step, and all passes together get about a second. The time of `solve --method algebraic` shows
// their effect.
constexpr double operations_per_bounding_step = 8000;
constexpr double most_bounding_steps = 0x1p24;

// What bounding the rows of one model shares.
struct Bounder {
  // Bounds one row, and marks the edges that would take a matching past its target.
  Refutation bound(std::size_t index) {
    Row& row = model.rows[index];
    lattice = find_lattice(model, forest, price_edges(model, only_row(model, index, 1)), run);
    if (!lattice.has(row.target()))
      return proof.refute_by_congruence(model, only_row(model, index, 1), lattice.potentials, lattice.step);
    if (lattice.step == 0) {
      row.below = row.above = 0;
      return std::nullopt;
    }
    const Extremes range = find_extremes(model, adjacency, index, lattice, row.target(), run);
    row.below = std::min(row.below, row.target() - range.lightest);
    row.above = std::min(row.above, range.heaviest - row.target());
    if (row.below < 0)
      return proof.refute_by_prices(model, only_row(model, index, 1), range.light, range.lightest);
    if (row.above < 0)
      return proof.refute_by_prices(model, only_row(model, index, -1), range.heavy, -range.heaviest);
    for (const int sign : {1, -1}) {
      const Duals& duals = sign > 0 ? range.light : range.heavy;
      const Multipliers multipliers = only_row(model, index, sign);
      if (run.switches().shortcuts && mark_too_costly(model, price_edges(model, multipliers), duals,
                                                      sign * (2 * row.target()) - duals.total, excluded, run))
        proof.add_prices(model, multipliers, duals);
    }
    return std::nullopt;
  }

  Model& model;
  const Adjacency& adjacency;
  Proof& proof;
  Run& run;
  SpanningForest forest{model, adjacency, run};
  std::vector<bool> excluded = std::vector<bool>(model.edges.size());
  Lattice lattice{};  // of the last row
};

// Bounding a colour takes two assignment problems. This spends from `budget`, which keeps a hopeless question
// from being presolved at length before it is declined.
bool are_colours_worth_bounding(const Model& model, Effort effort, double& budget, const Run& run) {
  const double steps = static_cast<double>(model.rows.size()) * static_cast<double>(model.edges.size());
  if (!run.switches().shortcuts || steps > budget) return false;
  budget -= steps;
  return effort == Effort::thorough ||
         count_points(colour_orders(model.rows)) * std::pow(model.pairs(), 3) / 3 >
             operations_per_bounding_step * steps;
}

}  // namespace

Prepared prepare(Model& model, Effort effort, Proof& proof, Run& run) {
  const bool has_colours = model.has_colours();
  double budget = most_bounding_steps;
  Lattice lattice;
  for (int pass = 1;; ++pass) {
    std::optional<Adjacency> adjacency;
    if (Refutation none = presolve(model, Pruning::thorough, proof, run, &adjacency)) return {none, {}};
    if (has_colours && !are_colours_worth_bounding(model, effort, budget, run)) break;
    Bounder bounder{model, *adjacency, proof, run};
    for (std::size_t row = 0; row < model.rows.size(); ++row) {
      if (has_colours && model.rows[row].below == 0 && model.rows[row].above == 0) continue;
      if (Refutation none = bounder.bound(row)) return {none, {}};
    }
    lattice = std::move(bounder.lattice);
    if ((!has_colours && pass == most_passes_for_a_weight) || !erase_edges(model, bounder.excluded)) break;
    model.narrowed = true;
  }
  return {std::nullopt, has_colours ? colour_grid(model) : target_grid(model, lattice, run)};
}

}  // namespace pinmatch::engine
