// What the machine and the environment offer by default.
#pragma once

#include "algebra/kernel_abi.hpp"

namespace pinmatch::engine {

int default_threads();

// The seconds that one operation takes in dense determinants that fit the cache. Takes a few milliseconds.
double measure_pace(const algebra::Kernel& kernel);

// The kernel that PINMATCH_KERNEL names, or null if it is unset. Throws InvalidInput if it cannot be run.
const algebra::Kernel* forced_kernel();

}  // namespace pinmatch::engine
