// What the processes of a sweep tell each other.
//
//   want    to the coordinator: send so many more jobs
//   job     from the coordinator; or back to it, if it has waited behind slow items
//   result  to the coordinator: finished items
//   stop    from the coordinator at the end, and then back as the last message
#pragma once

#include <chrono>

#include "engine/batch/sweep.hpp"
#include "engine/runtime/packing.hpp"

namespace pinmatch::engine {

using SweepPool = Pool<Items, Yield>;

// Between looks at the messages. Each process has jobs in hand for several times as long.
inline constexpr std::chrono::microseconds message_pause{2000};

inline SweepPool::Work for_pool(const Work& work) {
  return [&work](const Items& items, std::size_t index, Yield& yield, const BatchSolver& solver) {
    work(items[index], yield, solver);
  };
}

inline std::string pack_job(const SweepPool::Job& job) {
  std::string bytes;
  pack(bytes, job.first);
  return bytes += job.items.packed();
}

inline SweepPool::Job unpack_job(std::string_view bytes) {
  const auto first = unpack<std::uint64_t>(bytes);
  return {first, Items::unpack(bytes)};
}

struct ResultTrailer {
  std::uint64_t first;
  std::uint64_t count;
  double seconds;
  Tally tally;
};

// The text comes first, so that it is not copied.
inline std::string pack_result(SweepPool::JobResult result) {
  std::string bytes = std::move(result.yield.text);
  pack(bytes, ResultTrailer{result.first, result.count, result.seconds, result.yield.tally});
  return bytes;
}

inline SweepPool::JobResult unpack_result(std::string bytes) {
  std::string_view end = std::string_view(bytes).substr(bytes.size() - sizeof(ResultTrailer));
  const auto trailer = unpack<ResultTrailer>(end);
  bytes.resize(bytes.size() - sizeof(ResultTrailer));
  return {trailer.first, trailer.count, trailer.seconds, {std::move(bytes), trailer.tally}};
}

}  // namespace pinmatch::engine
