// Why a goal is refuted, in the user's terms.
#pragma once

#include <cstddef>
#include <string>

#include "engine/matching/presolve/proof.hpp"

namespace pinmatch::engine {

// For a barrier of this size.
std::string no_matching_reason(const Problem& problem, std::size_t barrier);

// The edges that are still to be chosen have at least this price, which is more than the goal's.
std::string bound_reason(const Problem& problem, const Multipliers& prices, Wide least);

// Their price is congruent to `base`, and the goal's is not. A modulus of 0 means equality.
std::string congruence_reason(const Problem& problem, const Multipliers& prices, Wide base, Wide modulus);

// After a complete search.
std::string exhaustion_reason(const Problem& problem);

}  // namespace pinmatch::engine
