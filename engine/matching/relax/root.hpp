// The relaxation of the whole graph, solved on a core of few edges. The duals of that core are checked
// against all edges, and those with negative reduced costs join it, until there is none (column generation).
// Each check is one pass over the graph, and ordinary graphs need a few.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/matching/relax/relaxation.hpp"

namespace pinmatch::engine {

struct LargestMatching {
  std::int64_t edges;
  std::vector<Vertex> barrier;  // which shows that none is larger, as BlossomSearch::barrier() describes
};

class Root {
 public:
  // The formulation must outlive it.
  Root(Formulation& formulation, Run& run) : formulation_(&formulation), run_(&run) {
    formulation.prepare_for_scans(run);
  }
  Root(const Root&) = delete;
  Root& operator=(const Root&) = delete;

  // This comes first. It grows the core until that has a matching of the goal's size. If the graph has none,
  // it returns a largest one; or it tells the formulation the size of that, if the goal is a largest
  // matching.
  std::optional<LargestMatching> find_shortfall();

  // Calls `report` with each lower bound that holds for the whole graph. Returns false if the relaxation
  // shows that there is no solution.
  bool solve(Incumbent& incumbent, const std::function<void(Wide)>& report);

  // The subproblem of the whole graph, under any multipliers.
  DualBound solve_subproblem(const Multipliers& multipliers);

  const Model& core() const { return core_; }
  const Adjacency& adjacency() const { return *adjacency_; }

  // After solve().
  const Relaxation& relaxation() const { return *relaxation_; }
  double steps() const { return steps_ + relaxation_->steps(); }

 private:
  void take_cheap_edges(std::span<const Wide> potentials);
  void take_all_edges();
  LargestMatching grow_until(std::int64_t wanted);
  void make_core();
  bool add_violated_edges(const DualBound& bound);

  Formulation* formulation_;
  Run* run_;
  std::vector<std::uint32_t> edges_;
  bool has_all_edges_ = false;
  std::vector<Wide> guess_;  // at the potentials, if the cheapest edges were no good
  std::optional<Reservation> memory_;
  Model core_;
  std::optional<Adjacency> adjacency_;
  std::optional<Subproblem> subproblem_;
  std::optional<Relaxation> relaxation_;
  double steps_ = 0;
};

}  // namespace pinmatch::engine
