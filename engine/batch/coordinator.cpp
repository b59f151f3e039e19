// The coordinator's side of a sweep. It cuts the stream into jobs for its own threads and for any process
// that asks, and writes what comes back.
#include <cmath>
#include <deque>
#include <exception>
#include <thread>

#include "engine/batch/messages.hpp"
#include "engine/batch/reorder_buffer.hpp"

namespace pinmatch::engine {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds pause_alone{
    20};  // without other ranks, only new input and Ctrl-C wait for it
constexpr std::chrono::milliseconds progress_interval{50};  // as fast as a person can read a count

class Coordinator {
 public:
  Coordinator(const Options& options, Communicator* communicator, ItemStream& stream, const Work& work,
              const Sink& sink)
      : options_(&options),
        communicator_(communicator),
        stream_(&stream),
        sink_(&sink),
        pool_(options, for_pool(work)) {}

  Tally run() {
    // Messages cannot wait for an instance, and an instance with a time limit must not wait for a write.
    pool_.run([this] { return step(); }, communicator_ != nullptr ? message_pause : pause_alone,
              communicator_ != nullptr || std::isfinite(options_->time_limit));
    if (is_cancelled_) return tally_;
    if (communicator_ != nullptr) dismiss_workers();
    if (read_failure_) std::rethrow_exception(read_failure_);
    return tally_;
  }

 private:
  bool is_interrupted() { return is_cancelled_ = is_cancelled_ || (options_->cancel && options_->cancel()); }
  bool has_input() const { return !read_failure_ && !stream_->has_ended(); }

  bool step() {
    for (SweepPool::JobResult& result : pool_.collect()) accept(std::move(result));
    if (communicator_ != nullptr) take_messages();
    while (reorder_buffer_.release(*sink_) && !is_interrupted()) deal();
    if (is_interrupted()) return false;
    deal();
    show_progress();
    return has_input() || reorder_buffer_.released() < dealt_;
  }

  void accept(SweepPool::JobResult result) {
    size_.learn(result.count, result.seconds);
    tally_.add(result.yield.tally);
    reorder_buffer_.add(result.first, result.count, std::move(result.yield.text));
  }

  void take_messages() {
    while (std::optional<Communicator::Message> message = communicator_->receive()) {
      std::string_view bytes = message->bytes;
      if (message->tag == Communicator::Tag::want)
        wanting_.insert(wanting_.end(), unpack<std::uint64_t>(bytes), message->sender);
      if (message->tag == Communicator::Tag::job) pool_.push(unpack_job(bytes));
      if (message->tag == Communicator::Tag::result) accept(unpack_result(std::move(message->bytes)));
    }
  }

  // What was read before a failure is still worked through.
  bool queue_job() {
    constexpr std::size_t most_bytes = std::size_t{1} << 17U;
    Items items;
    try {
      while (items.size() < size_.items() && items.packed().size() < most_bytes) {
        const std::optional<Items::Item> item =
            stream_->next(items.size() == 0 && reorder_buffer_.released() == dealt_);
        if (!item) break;
        items.add(*item);
      }
    } catch (const InvalidInput&) {
      read_failure_ = std::current_exception();
    }
    if (items.size() == 0) return false;
    const std::uint64_t first = std::exchange(dealt_, dealt_ + items.size());
    pool_.push({first, std::move(items)});
    return true;
  }

  void deal() {
    const std::size_t wanted = 2 * pool_.threads() + wanting_.size();
    for (std::size_t queued = pool_.load().queued;
         queued < wanted && has_input() && reorder_buffer_.has_room() && queue_job(); ++queued) {
    }
    // Jobs that this process's idle threads are about to take stay here.
    for (auto [queued, running] = pool_.load(); !wanting_.empty() && queued + running > pool_.threads();
         --queued, wanting_.pop_front()) {
      const std::optional<SweepPool::Job> job = pool_.take_back();
      if (!job) break;
      communicator_->send(wanting_.front(), Communicator::Tag::job, pack_job(*job));
    }
  }

  void show_progress() {
    const Clock::time_point now = Clock::now();
    if (!options_->progress || now < next_progress_) return;
    next_progress_ = now + progress_interval;
    const double fraction = stream_->fraction().value_or(-1);
    const double seconds = std::chrono::duration<double>(now - start_).count();
    const bool knows_pace = fraction > first_fraction_ && seconds > 1;
    options_->progress(
        {std::to_string(tally_.total()) + " done", fraction,
         knows_pace ? std::optional(seconds * (1 - fraction) / (fraction - first_fraction_)) : std::nullopt});
  }

  void dismiss_workers() {
    for (int rank = 1; rank < communicator_->size(); ++rank)
      communicator_->send(rank, Communicator::Tag::stop, {});
    for (int left = communicator_->size() - 1; left > 0;) {
      const std::optional<Communicator::Message> message = communicator_->receive();
      if (!message) std::this_thread::sleep_for(message_pause / 10);
      if (message && message->tag == Communicator::Tag::stop) --left;
    }
  }

  const Options* options_;
  Communicator* communicator_;
  ItemStream* stream_;
  const Sink* sink_;
  SweepPool pool_;
  JobSize size_;
  ReorderBuffer reorder_buffer_;
  Tally tally_;
  std::uint64_t dealt_ = 0;  // items
  std::deque<int> wanting_;  // a rank for each job that has been asked for
  std::exception_ptr read_failure_;
  bool is_cancelled_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_progress_;
  double first_fraction_ = stream_->fraction().value_or(0);
};

}  // namespace

Tally coordinate_sweep(const Options& options, Communicator* communicator, ItemStream& stream,
                       const Work& work, const Sink& sink) {
  return Coordinator(options, communicator, stream, work, sink).run();
}

}  // namespace pinmatch::engine
