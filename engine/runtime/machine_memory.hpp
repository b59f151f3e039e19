// How much memory the process may use.
#pragma once

#include <cstdint>

namespace pinmatch::engine {

// Half of the least of the physical memory, the limits on the address space and on data, and the control
// group's.
std::uint64_t default_memory_limit();

// The stacks of threads count towards those two limits. So many take at most a quarter of either.
int threads_beside_the_limit();

// OpenMP ends the program if it cannot start a thread. This is as many of those wanted as have room for their
// stacks now, and at least 1.
int threads_that_fit(int wanted);

}  // namespace pinmatch::engine
