// How fast this machine takes determinants, which turns a plan into seconds.
#pragma once

#include "algebra/kernel_abi.hpp"

namespace pinmatch::engine {

// The seconds that one operation takes in dense determinants that fit the cache. Takes a few milliseconds.
double measure_pace(const algebra::Kernel& kernel);

}  // namespace pinmatch::engine
