// 2-Visits Covering as Variable Pinwheel Covering. After two visits the n agents are too slow for a third
// within 2n + 2 slots. One more agent has frequency 2n + 1, and then 1. So it must take slots 1 and 2n + 2,
// with a schedule of the others between them, and can take all slots after that.
#pragma once

#include <optional>

#include "pinmatch/covering.hpp"

namespace pinmatch::reductions {

// The instance whose image this is, if there is one.
std::optional<Covering> find_two_visit_source(const Covering& variable);

}  // namespace pinmatch::reductions
