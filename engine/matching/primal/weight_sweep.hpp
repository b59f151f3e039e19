// Finds weights that perfect matchings have, for a spectrum. The range is cut into bands, which are narrow
// near its ends. In each, a walk steers to one missing weight after another, and every subset of some
// disjoint alternating cycles gives a weight.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/matching/relax/subproblem.hpp"
#include "engine/runtime/first_success.hpp"

namespace pinmatch::engine {

class WeightSweep {
 public:
  // For a pruned model with one weight, which must outlive it, and the step of its lattice.
  WeightSweep(const Model& model, Wide step, Run& run);

  // The weights that are possible: lightest() + i * step, for i below count(). The first and the last are
  // attained.
  Wide lightest() const { return ends_[0].duals.total / 2; }
  std::uint64_t count() const { return count_; }

  // Gives each band that has missing weights so many steps. Returns the steps of all together, at most.
  double run_round(double steps_each);

  // By i.
  std::vector<bool> attained() const;

  // The model without the edges that are in no matching of at most this weight, or with a sign of -1 at
  // least.
  Model near_end(int sign, Wide weight) const;

 private:
  struct Band {
    std::uint64_t first;
    std::vector<bool> attained;
    std::size_t missing;
  };

  void add_band(std::uint64_t first, std::uint64_t end);
  void sweep(Band& band, std::uint64_t seed, Attempt& attempt) const;

  const Model* model_;
  Wide step_;
  Run* run_;
  Adjacency adjacency_;
  std::array<DualBound, 2> ends_;  // the lightest matching and the heaviest
  std::uint64_t count_;
  std::optional<Reservation> memory_;
  std::vector<Band> bands_;
  std::uint64_t rounds_ = 0;
};

}  // namespace pinmatch::engine
