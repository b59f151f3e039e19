// The side of a sweep in every process but the coordinator. It deals with the coordinator for all its threads
// together, and the less often the more processes there are, so the coordinator's number of messages a second
// is bounded.
//
// It keeps a stock of as many items as it has lately finished, which hides the time that messages take. When
// its threads are stuck on slow items, that number falls, and it gives the stock back.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>

#include "engine/batch/messages.hpp"

namespace pinmatch::engine {

class WorkerRank {
 public:
  using Clock = std::chrono::steady_clock;

  WorkerRank(SweepQueue& queue, Communicator& communicator);

  // Returns false once the coordinator has said stop.
  bool step(Clock::time_point now);

 private:
  struct Finished {
    std::uint64_t count;
    Yield yield;
    Clock::time_point since;
  };

  void keep(SweepQueue::JobResult result, Clock::time_point now);
  void send_results(Clock::time_point finished_before);
  void queue_in_jobs(const SweepQueue::Job& block);
  void adjust_stock(SweepQueue::Load load);

  SweepQueue* queue_;
  Communicator* communicator_;
  std::chrono::duration<double> interval_;  // between its usual messages of each kind
  JobSize size_;
  double lately_finished_ = 0;  // items, each counting less as it ages
  std::uint64_t asked_ = 0;     // items that have not come yet
  std::map<std::uint64_t, Finished> finished_;
  Clock::time_point last_step_;
  Clock::time_point last_results_;
};

}  // namespace pinmatch::engine
