// The coordinator's side of a sweep. It cuts the stream into jobs for its own threads, sends other processes
// as many items as they ask for, and writes what comes back.
#pragma once

#include <chrono>
#include <deque>
#include <exception>

#include "engine/batch/messages.hpp"
#include "engine/batch/reorder_buffer.hpp"

namespace pinmatch::engine {

class Coordinator {
 public:
  // All of these must outlive it. The communicator is null if there is no other process.
  Coordinator(const Options& options, SweepQueue& queue, Communicator* communicator, ItemStream& stream,
              const Sink& sink);

  // Returns false at the end, or after a cancellation.
  bool step();

  // Lets the other processes go. Throws what the stream has thrown.
  Tally finish();

 private:
  using Clock = std::chrono::steady_clock;

  struct Want {
    int rank;
    std::uint64_t items;
    std::uint64_t bytes;
  };

  bool has_input() const { return !read_failure_ && !stream_->has_ended(); }
  void take_results();
  void take_message(const Communicator::Message& message);
  std::optional<SweepQueue::Job> read_job(std::uint64_t most_items);
  std::optional<SweepQueue::Job> job_for_a_rank(std::uint64_t most_items);
  void deal();
  void show_progress();

  const Options* options_;
  SweepQueue* queue_;
  Communicator* communicator_;
  ItemStream* stream_;
  const Sink* sink_;
  JobSize size_;
  ReorderBuffer reorder_buffer_;
  Tally tally_;
  std::uint64_t dealt_ = 0;  // items
  std::deque<Want> wants_;
  std::exception_ptr read_failure_;
  bool is_cancelled_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_progress_;
  double first_fraction_ = stream_->fraction({}).value_or(0);
};

}  // namespace pinmatch::engine
