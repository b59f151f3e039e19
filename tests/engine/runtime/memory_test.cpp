#include <gtest/gtest.h>
#include <unistd.h>

#include <atomic>
#include <climits>
#include <filesystem>
#include <fstream>
#include <thread>

#include "engine/runtime/control_groups.hpp"
#include "engine/runtime/shared_memory.hpp"

namespace pinmatch::test {
namespace {

class ControlGroups : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void write(const std::string& path, const char* text) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << text;
  }

  std::string root_ = testing::TempDir() + "pinmatch-groups-" + std::to_string(getpid());
};

TEST_F(ControlGroups, TheLowestMemoryLimitOfAGroupAndItsAncestorsHolds) {
  EXPECT_EQ(engine::control_group_memory(root_), UINT64_MAX);
  write("/proc/self/cgroup", "0::/slurm/job_1/step_0\n");
  write("/sys/fs/cgroup/slurm/job_1/step_0/memory.max", "max\n");
  write("/sys/fs/cgroup/slurm/job_1/memory.max", "5000\n");
  write("/sys/fs/cgroup/memory.max", "9000\n");
  EXPECT_EQ(engine::control_group_memory(root_), 5000U);
  write("/sys/fs/cgroup/slurm/memory.high", "3000\n");
  EXPECT_EQ(engine::control_group_memory(root_), 3000U);
  write("/proc/self/cgroup", "7:cpu,cpuacct:/other\n4:memory:/outside/the/container\n");
  write("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(engine::control_group_memory(root_), 7000U);
}

TEST_F(ControlGroups, AQuotaOfCpuTimeIsRoundedUpToWholeCpus) {
  write("/proc/self/cgroup", "0::/pod/container\n");
  write("/sys/fs/cgroup/pod/container/cpu.max", "max 100000\n");
  EXPECT_EQ(engine::control_group_cpus(root_), INT_MAX);
  write("/sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(engine::control_group_cpus(root_), 3);
  write("/proc/self/cgroup", "7:cpu,cpuacct:/job\n");
  write("/sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
  write("/sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(engine::control_group_cpus(root_), INT_MAX);
  write("/sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "200000\n");
  EXPECT_EQ(engine::control_group_cpus(root_), 2);
}

TEST(Memory, ThreadsThatEachNeedMostOfItTakeTurnsAndAllFinish) {
  constexpr double total = 1e9;
  engine::SharedMemory shared(total, 4);
  std::atomic<int> large_at_once = 0;
  std::atomic<int> finished = 0;
  const auto work = [&] {
    engine::MemoryClaim claim(shared);
    const auto attempt = [&] {
      for (const double share : {0.001, 0.3, 0.7}) claim.raise_to(share * total);
      EXPECT_EQ(++large_at_once, 1);
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      --large_at_once;
      return 1;
    };
    for (int round = 0; round < 20; ++round) finished += claim.retry(attempt, nullptr);
  };
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) thread = std::thread(work);
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(finished, 80);
}

}  // namespace
}  // namespace pinmatch::test
