#include "engine/batch/coordinator.hpp"

#include <algorithm>
#include <cmath>
#include <thread>
#include <utility>

namespace pinmatch::engine {
namespace {

// Without other ranks, only new input and Ctrl-C wait for the end of a pause.
constexpr std::chrono::milliseconds pause_alone{20};
constexpr std::chrono::milliseconds progress_interval{50};  // as fast as a person can read a count
constexpr std::size_t most_bytes_in_a_job = std::size_t{1} << 17U;
constexpr std::size_t jobs_per_thread = 2;

}  // namespace

Coordinator::Coordinator(const Options& options, SweepQueue& queue, Communicator* communicator,
                         ItemStream& stream, const Sink& sink)
    : options_(&options),
      queue_(&queue),
      communicator_(communicator),
      stream_(&stream),
      sink_(&sink),
      reorder_buffer_(communicator == nullptr ? 1 : communicator->size()) {}

// Writing what has piled up behind a slow item can take long, so the threads are fed in between.
bool Coordinator::step() {
  for (bool has_more = true; has_more;) {
    take_results();
    has_more = reorder_buffer_.release(*sink_);
    is_cancelled_ = options_->cancel && options_->cancel();
    if (is_cancelled_) return false;
    deal();
    show_progress();
  }
  return has_input() || reorder_buffer_.released() < dealt_;
}

void Coordinator::take_results() {
  for (SweepQueue::JobResult& result : queue_->collect()) {
    size_.learn(result.count, result.seconds);
    tally_.add(result.yield.tally);
    reorder_buffer_.add(result.first, result.count, std::move(result.yield.text));
  }
  if (communicator_ == nullptr) return;
  while (const std::optional<Communicator::Message> message = communicator_->receive())
    take_message(*message);
}

void Coordinator::take_message(const Communicator::Message& message) {
  std::string_view bytes = message.bytes;
  if (message.tag == Communicator::Tag::want)
    wants_.push_back({message.sender, unpack<std::uint64_t>(bytes), unpack<std::uint64_t>(bytes)});
  if (message.tag == Communicator::Tag::job) queue_->push(unpack_job(bytes).job);
  while (message.tag == Communicator::Tag::result && !bytes.empty()) {
    const auto header = unpack<ResultHeader>(bytes);
    tally_.add(header.tally);
    reorder_buffer_.add(header.first, header.count, std::string(bytes.substr(0, header.size)));
    bytes.remove_prefix(header.size);
  }
}

// What was read before a failure is still worked through.
std::optional<SweepQueue::Job> Coordinator::read_job(std::uint64_t most_items) {
  if (!has_input() || !reorder_buffer_.has_room()) return std::nullopt;
  Items items;
  try {
    while (items.size() < most_items && items.packed().size() < most_bytes_in_a_job) {
      const std::optional<Items::Item> item =
          stream_->next(items.size() == 0 && reorder_buffer_.released() == dealt_);
      if (!item) break;
      items.add(*item);
    }
  } catch (const InvalidInput&) {
    read_failure_ = std::current_exception();
  }
  if (items.size() == 0) return std::nullopt;
  const std::uint64_t first = std::exchange(dealt_, dealt_ + items.size());
  return SweepQueue::Job{first, std::move(items)};
}

// Jobs that were given back come before new ones. Those that this process's idle threads are about to take
// stay here.
std::optional<SweepQueue::Job> Coordinator::job_for_a_rank(std::uint64_t most_items) {
  const SweepQueue::Load load = queue_->load();
  std::optional<SweepQueue::Job> job;
  if (load.queued <= jobs_per_thread * queue_->threads()) job = read_job(most_items);
  if (!job && load.queued + load.running > queue_->threads()) job = queue_->take_back();
  if (job && job->items.size() > most_items)
    queue_->push({job->first + most_items, job->items.split_off(most_items)});
  return job;
}

void Coordinator::deal() {
  for (SweepQueue::Load load = queue_->load();
       load.queued < jobs_per_thread * queue_->threads() && load.room > 0; ++load.queued) {
    std::optional<SweepQueue::Job> job = read_job(size_.items());
    if (!job) break;
    load.room -= std::min(load.room, job->items.packed().size());
    queue_->push(std::move(*job));
  }
  while (!wants_.empty()) {
    Want& want = wants_.front();
    const std::optional<SweepQueue::Job> job = job_for_a_rank(want.items);
    if (!job) return;
    want.items -= job->items.size();
    want.bytes -= std::min<std::uint64_t>(want.bytes, job->items.packed().size());
    communicator_->send(want.rank, Communicator::Tag::job, pack_job(*job, want.bytes == 0 ? want.items : 0));
    if (want.items == 0 || want.bytes == 0) wants_.pop_front();
  }
}

void Coordinator::show_progress() {
  const Clock::time_point now = Clock::now();
  if (!options_->progress || now < next_progress_) return;
  next_progress_ = now + progress_interval;
  const double fraction = stream_->fraction(tally_).value_or(-1);
  const double seconds = std::chrono::duration<double>(now - start_).count();
  const bool knows_pace = fraction > first_fraction_ && seconds > 1;
  options_->progress(
      {std::to_string(tally_.total()) + " done", fraction,
       knows_pace ? std::optional(seconds * (1 - fraction) / (fraction - first_fraction_)) : std::nullopt});
}

Tally Coordinator::finish() {
  if (is_cancelled_) return tally_;
  const int workers = communicator_ == nullptr ? 0 : communicator_->size() - 1;
  for (int rank = 1; rank <= workers; ++rank) communicator_->send(rank, Communicator::Tag::stop, {});
  for (int left = workers; left > 0;) {
    const std::optional<Communicator::Message> message = communicator_->receive();
    if (!message) std::this_thread::sleep_for(message_pause / 10);
    if (message && message->tag == Communicator::Tag::stop) --left;
  }
  if (read_failure_) std::rethrow_exception(read_failure_);
  return tally_;
}

Tally coordinate_sweep(const Options& options, Communicator* communicator, ItemStream& stream,
                       const Work& work, const Sink& sink) {
  const bool is_alone = communicator == nullptr;
  SweepPool pool(options, for_pool(work), is_alone ? default_memory_limit() : communicator->memory_limit());
  Coordinator coordinator(options, pool, communicator, stream, sink);
  // Messages cannot wait for an instance, and an instance with a time limit must not wait for a write.
  pool.run([&] { return coordinator.step(); }, is_alone ? pause_alone : message_pause,
           !is_alone || std::isfinite(options.time_limit));
  return coordinator.finish();
}

}  // namespace pinmatch::engine
