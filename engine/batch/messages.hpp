// What the processes of a sweep tell each other.
//
//   want    to the coordinator: send so many more items, or fewer if they reach so many bytes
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

// `waived` is the number of wanted items that will not come, since the want's bytes are used up.
inline std::string pack_job(const SweepQueue::Job& job, std::uint64_t waived = 0) {
  std::string bytes;
  pack(bytes, waived);
  pack(bytes, job.first);
  return bytes += job.items.packed();
}

struct SentJob {
  std::uint64_t waived;
  SweepQueue::Job job;
};

inline SentJob unpack_job(std::string_view bytes) {
  const auto waived = unpack<std::uint64_t>(bytes);
  const auto first = unpack<std::uint64_t>(bytes);
  return {waived, {first, Items::unpack(bytes)}};
}

struct ResultHeader {
  std::uint64_t first;
  std::uint64_t count;
  std::uint64_t size;  // of the text, which follows
  Tally tally;
};

}  // namespace pinmatch::engine
