// The margin beside an answer.
#pragma once

#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// Within the same limits as the answer, whose time and chance of error it adds to.
CoveringWithMargin add_margin(CoveringResult result, const Covering& covering, Options options);

}  // namespace pinmatch::engine
