// The families of random instances. pinmatch/generate.hpp describes them.
#pragma once

#include "pinmatch/generate.hpp"

namespace pinmatch::engine {

// Throws InvalidInput if it makes no sense.
void check_generator(const Generator& generator);

}  // namespace pinmatch::engine
