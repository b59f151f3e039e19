// What a certificate says, in words.
#pragma once

#include <string>

#include "pinmatch/covering.hpp"

namespace pinmatch::engine {

// For prices that rise from the middle of the schedule, alike on both sides.
std::string explain_dual(const Covering& covering, const Certificate& certificate);

// For the agents from `low` to `high` in order of frequency, if those after them need all deeper slots.
std::string explain_part(const Covering& covering, std::int64_t low, std::int64_t high);

}  // namespace pinmatch::engine
