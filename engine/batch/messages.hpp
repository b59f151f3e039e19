// What the processes of a sweep tell each other.
//
//   want    to the coordinator: send so many more items
//   job     from the coordinator; or back to it, if it has waited behind slow items
//   result  to the coordinator: some stretches of finished items
//   stop    from the coordinator at the end, and then back as the last message
#pragma once

#include <chrono>

#include "engine/batch/sweep.hpp"
#include "engine/runtime/packing.hpp"

namespace pinmatch::engine {

using SweepQueue = JobQueue<Items, Yield>;
using SweepPool = Pool<Items, Yield>;

// Between looks at the messages. Each process has jobs in hand for several times as long.
inline constexpr std::chrono::microseconds message_pause{2000};

inline SweepPool::Work for_pool(const Work& work) {
  return [&work](const Items& items, std::size_t index, Yield& yield, const BatchSolver& solver) {
    work(items[index], yield, solver);
  };
}

inline std::string pack_job(const SweepQueue::Job& job) {
  std::string bytes;
  pack(bytes, job.first);
  return bytes += job.items.packed();
}

inline SweepQueue::Job unpack_job(std::string_view bytes) {
  const auto first = unpack<std::uint64_t>(bytes);
  return {first, Items::unpack(bytes)};
}

struct ResultHeader {
  std::uint64_t first;
  std::uint64_t count;
  std::uint64_t size;  // of the text, which follows
  Tally tally;
};

}  // namespace pinmatch::engine
