// A job is a few consecutive items of a stream. This is how threads get jobs, and hand in what those yield.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace pinmatch::engine {

// How many items make a job, from the pace of the last result.
class JobSize {
 public:
  std::size_t items() const { return items_; }

  void learn(std::size_t items, double seconds) {
    // Tuning: long beside a message or a lock, and short enough for the threads to end together. The size at
    // most doubles, since the next items may be slower. `scripts/bench throughput` shows the effect.
    constexpr double seconds_per_job = 0.004;
    constexpr double most_items = 512;
    const double fitting = static_cast<double>(items) * seconds_per_job / std::max(seconds, 1e-9);
    items_ = static_cast<std::size_t>(
        std::clamp(std::min(fitting, 2 * static_cast<double>(items_)), 1.0, most_items));
  }

 private:
  std::size_t items_ = 1;
};

// Items has size(), and split_off(k), which removes and returns those from k on and leaves the others in
// place. If it has packed(), those bytes count against the room.
template <class Items, class Yield>
class JobQueue {
 public:
  struct Job {
    std::uint64_t first;
    Items items;
  };

  struct JobResult {
    std::uint64_t first;
    std::size_t count;
    double seconds;
    Yield yield;
  };

  struct Load {
    std::size_t queued;  // jobs
    std::size_t queued_items;
    std::size_t running;  // jobs, and so threads
    std::size_t room;     // for the bytes of further jobs; while there is any, a job of any size may come
  };

  JobQueue() = default;
  JobQueue(const JobQueue&) = delete;
  JobQueue& operator=(const JobQueue&) = delete;
  virtual ~JobQueue() = default;

  virtual std::size_t threads() const = 0;
  virtual void push(Job job) = 0;

  // The earliest that no thread has begun.
  virtual std::optional<Job> take_back() = 0;

  virtual std::vector<JobResult> collect() = 0;
  virtual Load load() = 0;
};

}  // namespace pinmatch::engine
