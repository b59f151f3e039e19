// The cheapest matching of a core under a tariff, and the bound that it gives. A solution's price is at least
// that matching's, and at most its scaled cost plus the tariff's charge. So its cost is bounded from below.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/optimize/core.hpp"

namespace pinmatch::engine {

// What is known of a core under one tariff.
struct Pricing {
  Tariff tariff;
  Duals duals;
  std::vector<EdgeIndex> matching;
  Wide floor = 0;  // twice the scale times a solution's cost is at least this, plus its reduced costs

  // What a solution of at most this cost leaves for its reduced costs. If that is negative, there is none.
  Wide slack(Wide most_cost) const { return 2 * tariff.scale * most_cost - floor; }

  // No solution costs less. The scale must not be 0.
  Wide bound(Wide cost_step) const;
};

class PricedCore {
 public:
  // The core must outlive it.
  PricedCore(const Core& core, Run& run) : core_(&core), run_(&run), adjacency_(core.graph, run) {}
  PricedCore(const PricedCore&) = delete;
  PricedCore& operator=(const PricedCore&) = delete;

  // Nothing if no matching covers the vertices that it must.
  std::optional<Pricing> solve(const Tariff& tariff);

  // The next solve() starts from this optimum of another core with the same vertices.
  void suggest(const Core& other, const Pricing& pricing);
  void suggest(std::vector<Wide> potentials, std::vector<Vertex> mates = {});

  // These check the duals as they go, and throw if those do not give the pricing's floor.
  std::vector<Wide> reduced_costs(const Pricing& pricing) const;
  bool rules_out(const Pricing& pricing, Wide most_cost) const;

  const Core& core() const { return *core_; }
  const Adjacency& adjacency() const { return adjacency_; }
  std::uint64_t steps() const { return steps_; }

 private:
  std::vector<Wide> prices_under(const Tariff& tariff) const;

  const Core* core_;
  Run* run_;
  Adjacency adjacency_;
  std::unique_ptr<CheapestMatching> cheapest_;
  Wide largest_price_ = 0;  // that it takes
  std::vector<Wide> suggested_potentials_;
  std::vector<Vertex> suggested_mates_;
  std::uint64_t steps_ = 0;
};

// Throws unless the duals' total is a lower bound. The caller has looked whether any reduced cost is
// negative.
void check_duals(const Core& core, const Duals& duals, bool fit_all_edges);

// Drops the edges, and the freedom to stay unmatched, that would take a solution past this cost. Returns how
// many.
std::size_t tighten(Core& core, const Pricing& pricing, std::span<const Wide> reduced_costs, Wide most_cost);

}  // namespace pinmatch::engine
