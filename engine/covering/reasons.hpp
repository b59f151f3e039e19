// What a certificate says, in words.
#pragma once

#include <string>

#include "pinmatch/covering.hpp"
#include "reductions/prefix_bound.hpp"

namespace pinmatch::engine {

std::string explain_prefix(const Covering& covering, const reductions::PrefixViolation& violation);

// For prices that rise from the middle of the schedule, alike on both sides.
std::string explain_dual(const Covering& covering, const Certificate& certificate);

}  // namespace pinmatch::engine
