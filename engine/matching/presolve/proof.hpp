// The record of what presolve has deduced, which becomes a certificate if it ends in a refutation. The steps
// are given in the terms of the problem at that time, and are stored in those of the user's graph.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/matching/presolve/duals.hpp"

namespace pinmatch::engine {

// The prices of the side constraints, by constraint. An edge's price is that of its colour, or its weight
// times the only one.
using Multipliers = std::vector<std::int64_t>;

// The price of each edge, for a problem by colour.
std::vector<std::int64_t> edge_prices(const Problem& problem, const Multipliers& prices);

// What the edges that are still to be chosen must cost.
Wide price_of_goal(const Problem& problem, const Multipliers& prices);

class Proof {
 public:
  // One that records nothing, for a problem that is not the user's own.
  Proof() = default;

  Proof(const Multigraph& graph, const Counts& counts, Run& run);

  bool is_recording() const { return graph_ != nullptr; }

  // The duals bound the price of a matching. They rule out the edges that mark_too_costly() finds, or refute
  // the goal.
  void add_prices(const Problem& problem, const Multipliers& prices, const Duals& duals);

  // These refute it. The potentials are doubled, and the modulus is not.
  void add_congruence(const Problem& problem, const Multipliers& prices, const std::vector<Wide>& potentials,
                      Wide modulus);
  void add_barrier(const Problem& problem, std::span<const Vertex> barrier);
  void add_size();

  // Nothing unless the last step was a refutation.
  std::optional<MatchCertificate> take_certificate();

 private:
  using Step = MatchCertificate::Step;

  void forget_absent_colours();
  std::pair<std::size_t, std::size_t> ends_of(std::uint32_t original) const;
  std::vector<Vertex> graph_vertices(const Problem& problem) const;
  Step& add_step(MatchCertificate::Kind kind, const Problem& problem, const Multipliers& prices,
                 const std::vector<Wide>& potentials, const MatchCertificate::NestedSets& sets);

  const Multigraph* graph_ = nullptr;
  Run* run_ = nullptr;
  std::vector<std::int64_t> colours_;  // by constraint
  std::vector<bool> is_wanted_;        // whether the count is positive
  MatchCertificate certificate_;
  std::vector<Reservation> reservations_;
  bool is_complete_ = false;
};

}  // namespace pinmatch::engine
