// The limits that a scheduler or a container sets through the kernel's control groups, of either version. The
// lowest of the process's groups and their ancestors holds. `root` goes before /proc and /sys.
#pragma once

#include <cstdint>
#include <string>

namespace pinmatch::engine {

// Of the hard limit, and of the one past which the kernel throttles the process. UINT64_MAX if there is none.
std::uint64_t control_group_memory(const std::string& root);

// The quota of CPU time, rounded up to whole CPUs. INT_MAX if there is none.
int control_group_cpus(const std::string& root);

}  // namespace pinmatch::engine
