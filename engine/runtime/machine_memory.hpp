// How much memory the process may use.
#pragma once

#include <cstdint>
#include <string>

namespace pinmatch::engine {

// Half of the least of the physical memory, the limits on the address space and on data, and the control
// group's.
std::uint64_t default_memory_limit();

// The lowest limit on the process's control groups and their ancestors, as a scheduler or a container sets
// it. `root` goes before /proc and /sys.
std::uint64_t control_group_limit(const std::string& root);

// OpenMP ends the program if it cannot start a thread. This is as many of those wanted as have room for their
// stacks now, and at least 1.
int threads_that_fit(int wanted);

}  // namespace pinmatch::engine
