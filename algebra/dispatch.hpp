// Which kernels this CPU can run. All of them compute the same field elements.
#pragma once

#include <string_view>
#include <vector>

#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

// Fastest first; the portable kernel is always the last.
std::vector<const Kernel*> available_kernels();

// Null if there is no such kernel or this CPU cannot run it.
const Kernel* find_kernel(std::string_view name);

}  // namespace pinmatch::algebra
