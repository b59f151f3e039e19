// The limits on witnesses. Those on instances are members of their classes.
#pragma once

#include <cstdint>

#include "pinmatch/covering.hpp"

namespace pinmatch::problems {

// The longest schedule, prefix or cycle that is returned or read.
inline constexpr std::int64_t max_slots = 2 * Covering::max_agents;

}  // namespace pinmatch::problems
