// The relaxation of the whole graph, solved on a core of few edges. The duals of that core are checked
// against all edges, and those with negative reduced costs join it, until there is none (column generation).
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/matching/optimize/nodes.hpp"

namespace pinmatch::engine {

struct LargestMatching {
  std::int64_t edges;
  std::vector<Vertex> barrier;  // which shows that none is larger, as BlossomSearch::barrier() describes
};

class Root {
 public:
  Root(const Model& model, Run& run) : model_(&model), run_(&run) {}

  // Grows the core until it has a matching with so many edges, or as many as the graph allows. The barrier
  // holds only if there are fewer. This comes first, and then the model gets its size.
  LargestMatching find_matching(std::int64_t wanted);

  // Calls `report` with each bound that holds for the whole graph. Returns false if the relaxation shows that
  // there is no solution.
  bool solve(NodeTask& task, const std::function<void(Wide)>& report);

  // Of the whole graph under any tariff, after solve().
  Pricing price(const Tariff& tariff);

  const Pricing& pricing() const { return *best_; }
  const Ascent& ascent() const { return *ascent_; }
  const PricedCore& priced() const { return *priced_; }
  double steps() const { return steps_ + static_cast<double>(priced_->steps() + ascent_->steps()); }

 private:
  void take_cheap_edges(std::span<const Wide> potentials);
  void take_all_edges();
  LargestMatching grow_until(std::int64_t wanted);
  void make_core(const Pricing* last);
  bool add_violated_edges(const Pricing& pricing);

  const Model* model_;
  Run* run_;
  std::vector<std::uint32_t> edges_;
  bool has_all_edges_ = false;
  std::vector<Wide> guess_;  // at the potentials, if the cheapest edges were no good
  std::optional<Reservation> memory_;
  std::unique_ptr<Core> core_;
  std::unique_ptr<PricedCore> priced_;
  std::optional<Ascent> ascent_;
  std::optional<Pricing> best_;
  double steps_ = 0;
};

}  // namespace pinmatch::engine
