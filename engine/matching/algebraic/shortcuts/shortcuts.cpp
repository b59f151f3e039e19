#include "engine/matching/algebraic/shortcuts/shortcuts.hpp"

#include <cmath>
#include <utility>

namespace pinmatch::engine {
namespace {

// Tuning, in field operations, of which a core does a few billion a second. To measure them again, time
// `match --target` on a dense graph with three weights that lie far apart, at sizes on either side of each
// bound.
constexpr double least_operations_for_shortcuts = 0x1p22;  // below a millisecond there is nothing to save
constexpr double quick_operations = 0x1p32;  // weight classes within about a second need no rival
constexpr double points_per_presolve = 64;   // a count vector costs this much even if its grid is tiny

double points_of(const ClassCounts& counts) {
  double points = 0;
  for (const CountVector& vector : counts.vectors)
    points += points_per_presolve + count_points(colour_orders(vector));
  return points;
}

// For a grid that has a point for every weight in a wide range.
Shortcuts around_wide_weights(const Model& model, WholeCost whole) {
  Shortcuts shortcuts{.class_counts = find_class_counts(model), .tries_pieces = true, .rival = whole};
  const double by_classes =
      shortcuts.class_counts ? points_of(*shortcuts.class_counts) * whole.per_determinant : HUGE_VAL;
  if (by_classes < whole.operations) {
    shortcuts.rival.operations = by_classes;
  } else {
    shortcuts.class_counts.reset();
  }
  shortcuts.tries_blocks = shortcuts.tries_enumeration =
      !shortcuts.class_counts || by_classes > quick_operations;
  return shortcuts;
}

}  // namespace

WholeCost whole_cost(const Workload& workload) {
  return {workload.least_operations(), workload.operations_per_point(Scheme::lanes)};
}

Shortcuts choose_shortcuts(const Model& model, const Workload& workload, const Run& run) {
  if (!run.switches().shortcuts) return {};
  const WholeCost whole = whole_cost(workload);
  if (!model.has_colours() && workload.grid.points > wide_range) return around_wide_weights(model, whole);
  if (whole.operations < least_operations_for_shortcuts) return {};
  return {.tries_blocks = true, .tries_pieces = true, .rival = whole};
}

}  // namespace pinmatch::engine
