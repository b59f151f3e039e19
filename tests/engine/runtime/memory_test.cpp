#include "engine/runtime/machine_memory.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace pinmatch::test {
namespace {

TEST(Memory, TheLowestLimitOfAControlGroupAndItsAncestorsHolds) {
  const std::string root = testing::TempDir() + "pinmatch-groups-" + std::to_string(getpid());
  const auto write = [&](const std::string& path, const char* text) {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text;
  };
  EXPECT_EQ(engine::control_group_limit(root), UINT64_MAX);
  write("/proc/self/cgroup", "0::/slurm/job_1/step_0\n");
  write("/sys/fs/cgroup/slurm/job_1/step_0/memory.max", "max\n");
  write("/sys/fs/cgroup/slurm/job_1/memory.max", "5000\n");
  write("/sys/fs/cgroup/memory.max", "9000\n");
  EXPECT_EQ(engine::control_group_limit(root), 5000U);
  write("/proc/self/cgroup", "7:cpu,cpuacct:/other\n4:memory:/outside/the/container\n");
  write("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(engine::control_group_limit(root), 7000U);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace pinmatch::test
