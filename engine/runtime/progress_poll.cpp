#include "engine/runtime/progress_poll.hpp"

#include <utility>

namespace pinmatch::engine {

void ProgressPoll::flush() {
  effort_ = 0;
  monitor_->advance(std::exchange(work_, 0));
}

algebra::PollCallback ProgressPoll::callback(std::size_t points) {
  points_ = static_cast<double>(points);
  const auto call = [](void* context, double operations) {
    auto& poll = *static_cast<ProgressPoll*>(context);
    // A call without a count stands for a stretch of unknown length.
    const double work = operations * poll.points_;
    poll.step(work == 0 ? effort_per_report / 8 : static_cast<std::size_t>(work / 16), work);
  };
  return {call, this};
}

}  // namespace pinmatch::engine
