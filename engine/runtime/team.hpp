// The one place where threads start: a team, as OpenMP calls a group of threads, shares out a range of
// points, or the tasks within one matrix.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "engine/runtime/progress_poll.hpp"
#include "engine/runtime/run.hpp"

namespace pinmatch::engine {

// One thread's access to the points. Batches start a multiple of the batch size after the first, and mostly
// follow each other. Which thread gets which is arbitrary, so results must be combined by an exact,
// commutative sum.
class Share {
 public:
  Share(std::atomic<std::uint64_t>& claimed, std::uint64_t limit, std::size_t batch, int threads)
      : claimed_(&claimed),
        limit_(limit),
        batch_(batch),
        parts_(claims_per_thread * static_cast<std::uint64_t>(threads)) {}

  std::optional<PointRange> next();

 private:
  // Tuning: a claim takes this part of a thread's fair share of what is left, so a slow thread delays the end
  // little. `scripts/bench scaling` shows the effect.
  static constexpr std::uint64_t claims_per_thread = 4;

  std::atomic<std::uint64_t>* claimed_;
  std::uint64_t limit_;  // past the last point
  std::uint64_t batch_;
  std::uint64_t parts_;
  std::uint64_t position_ = 0;
  std::uint64_t end_ = 0;
};

// Calls `work` once on each of at most `threads` threads. The first exception stops them all and is rethrown.
void share_points(Run& run, int threads, PointRange points, std::size_t batch,
                  const std::function<void(Share&, ProgressPoll&)>& work);

// Calls `work` with each thread's number and the size of the team, which OpenMP may make smaller. The calling
// thread has number 0. `work` must not throw.
void run_team(int threads, const std::function<void(int, int)>& work);

// Threads for the tasks within one matrix. With more than one, it must be used from the calling thread.
class TaskTeam {
 public:
  TaskTeam(Run& run, int threads, ProgressPoll& poll) : run_(&run), threads_(threads), poll_(&poll) {}

  algebra::TaskRunner runner();

 private:
  void run_tasks(std::size_t count, double operations, void (*task)(void*, std::size_t), void* closure);

  Run* run_;
  int threads_;
  ProgressPoll* poll_;
};

}  // namespace pinmatch::engine
