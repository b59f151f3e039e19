// Follows the route of determinants.cpp, and plans each costly step in place of taking it. Presolve and other
// slight work are done for real, since they decide what the plan is.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <variant>

#include "engine/matching/algebraic/prepare.hpp"
#include "engine/matching/algebraic/shortcuts/block_spectrum.hpp"
#include "engine/matching/algebraic/shortcuts/blocks.hpp"
#include "pinmatch/forecast.hpp"

namespace pinmatch::engine {

class Forecaster {
 public:
  // Sums up what `steps` does with a new forecaster.
  static Forecast of(const Options& options, const std::function<void(Forecaster&, Run&)>& steps);

  // As solve_by_determinants(). Returns whether the steps that were really taken have found a solution.
  bool decision(Model model, Effort effort);

  // Of a pruned model with one weight.
  void spectrum(const Model& model);

 private:
  // A block's weights, or their shape if finding them is not slight.
  using Weights = std::variant<WeightSet, SetShape>;

  explicit Forecaster(Run& run) : run_(&run) {}

  std::optional<bool> shortcut(const Model& model, const Workload& workload);
  std::optional<bool> by_blocks(const Model& model, WholeCost whole);
  bool add_blocks(std::span<const Model> blocks, std::size_t roots, SumTree& sums);
  Weights block_weights(const Model& block, double error);
  std::optional<Weights> by_enumeration(const Model& block, Candidates candidates, double rival_operations);
  void add_determinants(const Plan& plan);
  void add_scalar_work(double steps, double bytes);
  double pace(const algebra::Kernel& kernel);

  Run* run_;
  double pace_ = 0;             // seconds for one operation; measured when first needed
  double planned_seconds_ = 0;  // less the time that measuring took
};

}  // namespace pinmatch::engine
