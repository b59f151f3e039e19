// The record of what has been deduced about the user's own goal, which becomes a certificate if it ends in a
// refutation. The steps are given in the terms of the model at that time, and are stored in those of the
// user's graph.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/matching/model/formulation.hpp"
#include "engine/matching/model/multipliers.hpp"
#include "engine/matching/oracle/duals.hpp"

namespace pinmatch::engine {

class Proof {
 public:
  // One that records nothing and gives empty reasons, for a model that is not the user's own.
  Proof() = default;

  Proof(const Formulation& formulation, Run& run) : formulation_(&formulation), run_(&run) {}

  bool is_recording() const { return formulation_ != nullptr; }

  // The multipliers have the scale 0, and the duals bound a matching's price under them. This rules out the
  // edges that mark_too_costly() finds.
  void add_prices(const Model& model, const Multipliers& multipliers, const Duals& duals);

  // The rest end the proof, and return the reason.

  // No matching's price is below `least`, which is more than that of the ranges.
  std::string refute_by_prices(const Model& model, const Multipliers& multipliers, const Duals& duals,
                               Wide least);

  // Each edge's price is congruent to the potentials of its ends, which are doubled. The modulus is not.
  std::string refute_by_congruence(const Model& model, const Multipliers& multipliers,
                                   const std::vector<Wide>& potentials, Wide modulus);

  // Where no one congruence is enough. There is no certificate for that.
  std::string refute_by_congruences() const;

  std::string refute_by_barrier(const Model& model, std::span<const Vertex> barrier);

  // Nothing unless the last step was a refutation.
  std::optional<MatchCertificate> take_certificate();

 private:
  using Step = MatchCertificate::Step;

  void forget_absent_colours();
  std::vector<Vertex> graph_vertices(const Model& model) const;
  Step& add_step(MatchCertificate::Kind kind, const Model& model, const Multipliers& multipliers,
                 const std::vector<Wide>& potentials, const MatchCertificate::NestedSets& sets);

  const Formulation* formulation_ = nullptr;
  Run* run_ = nullptr;
  MatchCertificate certificate_;
  std::vector<Reservation> reservations_;
  bool is_complete_ = false;
  bool is_checkable_ = true;  // unless a number has grown past what the verifier takes
};

// The reasons, which reasons.cpp words.

// For a barrier of this size.
std::string no_matching_reason(const Model& model, std::size_t barrier);

// The edges that are still to be chosen have at least this price, which is more than that of the ranges.
std::string bound_reason(const Formulation& formulation, const Model& model, const Multipliers& multipliers,
                         Wide least);

// Their price is congruent to `base`, and no price within the ranges is. A modulus of 0 means equality.
std::string congruence_reason(const Formulation& formulation, const Model& model,
                              const Multipliers& multipliers, Wide base, Wide modulus);

// After a complete search of an exact model.
std::string exhaustion_reason(const Model& model);

}  // namespace pinmatch::engine
