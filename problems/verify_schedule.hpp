// The public verifier of schedules, for a solver that must keep to its time limit.
#pragma once

#include "pinmatch/covering.hpp"
#include "problems/poll.hpp"

namespace pinmatch::problems {

Verification verify_schedule(const Covering& covering, const Schedule& prefix, const Schedule& cycle,
                             const Poll& poll);

}  // namespace pinmatch::problems
