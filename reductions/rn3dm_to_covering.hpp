// RN3DM as 2-Visits Covering. Adding a constant to all numbers changes nothing but the common sum s. So make
// them sum to n^2, which is s = 2n + 1, and take them as frequencies: no slack is left, every gap is exact,
// and an agent in slots b and 2n + 1 - c is a triple (a, b, c).
//
// The paper starts from any s >= 2n + 1, and adds d = s - 2n - 1 agents of frequencies 2n + 1, 2n + 3, ...,
// which can only have the outermost slots.
#pragma once

#include <cstdint>
#include <string>

#include "pinmatch/rn3dm.hpp"

namespace pinmatch::reductions {

// Why there are plainly no triples, if so; otherwise empty.
std::string find_trivial_obstacle(const Rn3dm& rn3dm);

Covering padded_image(const Rn3dm& rn3dm, std::int64_t padding);

// From a schedule of such an image.
Triples schedule_to_triples(const Rn3dm& rn3dm, const Schedule& schedule);

}  // namespace pinmatch::reductions
