// A node of the branch and bound for an objective: a small core, in which only solutions up to some cost
// matter.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/optimize/splits.hpp"

namespace pinmatch::engine {

struct NodeTask {
  const std::vector<double>* multipliers;  // as Ascent takes them; those of the root
  double radius;
  Wide enough;     // no solution costs less
  Wide most_cost;  // it falls with each solution
  std::optional<Solution> best{};

  void keep(std::optional<Solution> solution, const Model& model);
  bool is_done() const { return most_cost < enough; }
};

// Returns nothing if the node is closed. Adds to `steps`.
std::optional<Split> examine_core(Core core, NodeTask& task, double& steps, Run& run);

// Looks for solutions among the combinations of the matchings that the ascent mixes.
void cross_mix(const PricedCore& priced, const Pricing& pricing, const Ascent& ascent, NodeTask& task,
               double& steps, Run& run);

double node_bytes(const Core& core);

}  // namespace pinmatch::engine
