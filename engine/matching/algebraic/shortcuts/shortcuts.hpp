// Which ways around the determinants are worth a try. The solver and the forecast both follow this choice.
#pragma once

#include <optional>

#include "engine/matching/algebraic/plan.hpp"
#include "engine/matching/algebraic/shortcuts/blocks.hpp"
#include "engine/matching/algebraic/shortcuts/weight_classes.hpp"

namespace pinmatch::engine {

// In the order in which they are tried.
struct Shortcuts {
  bool tries_blocks = false;
  bool tries_enumeration = false;
  std::optional<ClassCounts> class_counts{};  // if so, they replace the model's own grid
  bool tries_pieces = false;

  WholeCost rival{};  // what blocks and enumeration have to beat
};

// For a prepared model.
Shortcuts choose_shortcuts(const Model& model, const Workload& workload, const Run& run);

WholeCost whole_cost(const Workload& workload);

}  // namespace pinmatch::engine
