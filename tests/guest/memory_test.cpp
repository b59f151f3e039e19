#include <gtest/gtest.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <set>

#include "guest/calls.hpp"
#include "support/heap_meter.hpp"

namespace pinmatch::test {
namespace {

TEST(Guest, AnyAllocationMayFailAndTheResultIsAnExceptionOrRight) {
  for (const int threads : {1, 2}) {
    Options options;
    options.threads = threads;
    for (const Call& call : small_calls()) {
      const std::string expected = call(options);
      std::string found;
      for (std::size_t allowed = 0; found.empty(); allowed += 1 + allowed / 200) {
        try {
          with_allocations(allowed, [&] { found = call(options); });
          EXPECT_GT(allowed, 0U);
        } catch (const std::bad_alloc&) {
        }
      }
      EXPECT_EQ(found, expected);
    }
  }
}

enum Ending { right = 10, out_of_memory, wrong };

// Runs the call in a child whose heap is full, and whose address space may grow by so much.
int ending_with_room(const Call& call, const std::string& expected, std::size_t room) {
  if (const pid_t child = fork(); child != 0) {
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  }
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  rlimit cap{pages * static_cast<std::size_t>(getpagesize()), RLIM_INFINITY};
  mallopt(M_TOP_PAD, 0);
  setrlimit(RLIMIT_AS, &cap);
  for (std::size_t size = 1024; size > 0; size -= 16) {
    for (void* volatile ballast = &cap; ballast != nullptr;) ballast = std::malloc(size);
  }
  cap.rlim_cur += room;
  setrlimit(RLIMIT_AS, &cap);
  Options options;
  options.threads = 4;
  options.memory_limit = 1U << 30U;
  try {
    _exit(call(options) == expected ? right : wrong);
  } catch (const std::bad_alloc&) {
    _exit(out_of_memory);
  }
}

// Here NTL, GMP, Eigen and OpenMP run short too, which allocate without operator new.
void try_every_cap() {
  // The stack needs address space as well, so it grows before the cap.
  [[maybe_unused]] const std::array<volatile char, 1U << 20U> stack{};
  const std::vector<Call> calls = all_calls();
  const std::vector<std::string> expected = results_of(calls, 1);
  for (std::size_t i = 0; i < calls.size(); ++i) {
    std::set<int> endings;
    for (std::size_t room = 0; room < 1U << 27U; room += 4096 + room / 2)
      endings.insert(ending_with_room(calls[i], expected[i], room));
    if (endings == std::set<int>{right, out_of_memory}) continue;
    std::cerr << "call " << i << " ended with " << testing::PrintToString(endings);
    _exit(1);
  }
  _exit(0);
}

// In a new process, since OpenMP does not survive a fork once it has threads.
TEST(Guest, NothingAbortsUnderAMemoryCap) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(try_every_cap(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace pinmatch::test
