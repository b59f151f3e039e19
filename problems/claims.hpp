// The part of verifying a claim that is the same for every problem.
#pragma once

#include "pinmatch/claim.hpp"

namespace pinmatch::problems {

// Whether the claim's parts agree with each other. Throws InvalidInput if it has nothing to check.
Verification check_consistency(const Claim& claim);

}  // namespace pinmatch::problems
