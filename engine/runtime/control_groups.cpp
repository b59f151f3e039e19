#include "engine/runtime/control_groups.hpp"

#include <algorithm>
#include <climits>
#include <fstream>
#include <vector>

namespace pinmatch::engine {
namespace {

std::vector<std::string> folders_of(const std::string& controller, const std::string& root) {
  std::vector<std::string> folders;
  std::ifstream groups(root + "/proc/self/cgroup");
  // A line is ID:CONTROLLERS:PATH. Version 2 names no controller.
  for (std::string id, controllers, path;
       std::getline(std::getline(std::getline(groups, id, ':'), controllers, ':'), path);) {
    if (!controllers.empty() && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    const std::string base = root + "/sys/fs/cgroup" + (controllers.empty() ? "" : '/' + controller);
    for (std::size_t end = path.size(); end != std::string::npos;
         end = end == 0 ? std::string::npos : path.rfind('/', end - 1))
      folders.push_back(base + path.substr(0, end));
  }
  return folders;
}

}  // namespace

std::uint64_t control_group_memory(const std::string& root) {
  std::uint64_t least = UINT64_MAX;
  for (const std::string& folder : folders_of("memory", root)) {
    for (const char* file : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"}) {
      if (std::uint64_t limit = 0; std::ifstream(folder + file) >> limit) least = std::min(least, limit);
    }
  }
  return least;
}

int control_group_cpus(const std::string& root) {
  std::int64_t least = INT_MAX;
  for (const std::string& folder : folders_of("cpu", root)) {
    std::int64_t quota = 0;
    std::int64_t period = 0;
    if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
      std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
      std::ifstream(folder + "/cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) least = std::min(least, (quota - 1) / period + 1);
  }
  return static_cast<int>(least);
}

}  // namespace pinmatch::engine
