// The Lagrangian subproblem: the cheapest matching under some multipliers' prices. A solution's price is at
// least that matching's, and at most its scaled cost plus the price of the ranges. So its cost is bounded
// from below. Each solution of the subproblem is one run of the oracle, which starts from the last.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engine/matching/model/multipliers.hpp"
#include "engine/matching/oracle/cheapest.hpp"

namespace pinmatch::engine {

struct DualBound {
  Multipliers multipliers;
  Duals duals;
  std::vector<EdgeIndex> matching;
  Wide value = 0;  // twice the scale times a solution's cost is at least this, plus its reduced costs

  // What a solution of at most this cost leaves for its reduced costs. If that is negative, there is none.
  Wide slack(Wide cutoff) const { return 2 * multipliers.scale * cutoff - value; }

  // No solution costs less. The scale must not be 0.
  Wide lower_bound(Wide cost_step) const;
};

class Subproblem {
 public:
  // Both must outlive it.
  Subproblem(const Model& model, const Adjacency& adjacency, Run& run)
      : model_(&model), adjacency_(&adjacency), run_(&run) {}

  // Nothing if no matching covers the vertices that it must.
  std::optional<DualBound> solve(Multipliers multipliers);

  // The next solve() starts from these, as CheapestMatching::suggest() takes them.
  void suggest(std::vector<Wide> potentials, std::vector<Vertex> mates = {});

  const Model& model() const { return *model_; }
  const Adjacency& adjacency() const { return *adjacency_; }
  std::uint64_t steps() const { return steps_; }

 private:
  const Model* model_;
  const Adjacency* adjacency_;
  Run* run_;
  std::unique_ptr<CheapestMatching> cheapest_;
  std::vector<Wide> suggested_potentials_;
  std::vector<Vertex> suggested_mates_;
  std::uint64_t steps_ = 0;
};

// These two check the duals as they go, and throw if those do not prove the bound.
std::vector<Wide> reduced_costs(const Model& model, const DualBound& bound, Run& run);
bool rules_out(const Model& model, const DualBound& bound, Wide cutoff, Run& run);

}  // namespace pinmatch::engine
