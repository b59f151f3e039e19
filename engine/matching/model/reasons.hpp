// Why a goal is refuted, in the user's terms.
#pragma once

#include <cstddef>
#include <string>

#include "engine/matching/model/formulation.hpp"
#include "engine/matching/model/multipliers.hpp"

namespace pinmatch::engine {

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
