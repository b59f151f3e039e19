#include "engine/runtime/machine_memory.hpp"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <climits>
#include <cstdlib>
#include <string_view>

#include "engine/runtime/control_groups.hpp"

namespace pinmatch::engine {
namespace {

// OMP_STACKSIZE is a number and a unit, which is K if there is none.
std::size_t stack_bytes() {
  std::size_t bytes = 0;
  if (pthread_attr_t defaults; pthread_attr_init(&defaults) == 0) {
    pthread_attr_getstacksize(&defaults, &bytes);
    pthread_attr_destroy(&defaults);
  }
  for (const char* name : {"OMP_STACKSIZE", "GOMP_STACKSIZE"}) {
    const char* text = std::getenv(name);
    if (text == nullptr) continue;
    char* unit = nullptr;
    const std::size_t number = std::min<std::size_t>(std::strtoull(text, &unit, 10), 1U << 31U);
    while (*unit == ' ') ++unit;
    const std::size_t power = std::string_view("BKMG").find(static_cast<char>(std::toupper(*unit)));
    bytes = std::max(bytes, number << 10 * (power == std::string_view::npos ? 1 : power));
  }
  return std::min(bytes, std::size_t{1} << 46U);
}

}  // namespace

std::uint64_t default_memory_limit() {
  // Asked once: the system calls would cost more than a small instance.
  static const std::uint64_t limit = [] {
    auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                 static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
      if (rlimit cap{}; getrlimit(resource, &cap) == 0) bytes = std::min<std::uint64_t>(bytes, cap.rlim_cur);
    }
    return std::min(bytes, control_group_memory("")) / 2;
  }();
  return limit;
}

int threads_beside_the_limit() {
  // The allocator of glibc sets aside this much of the address space for each thread.
  constexpr std::uint64_t arena_bytes = std::uint64_t{1} << 26U;
  std::uint64_t threads = INT_MAX;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit cap{}; getrlimit(resource, &cap) == 0)
      threads = std::min<std::uint64_t>(
          threads, 1 + cap.rlim_cur / 4 / (stack_bytes() + (resource == RLIMIT_AS ? arena_bytes : 1)));
  }
  return static_cast<int>(threads);
}

int threads_that_fit(int wanted) {
  // For the guard page, the thread's variables and OpenMP's records.
  constexpr std::size_t spare = std::size_t{1} << 21U;
  for (; wanted > 1; wanted /= 2) {
    const std::size_t bytes = static_cast<std::size_t>(wanted - 1) * (stack_bytes() + spare);
    void* room =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (room == MAP_FAILED) continue;  // NOLINT(performance-no-int-to-ptr)
    munmap(room, bytes);
    break;
  }
  return wanted;
}

}  // namespace pinmatch::engine
