#include "engine/batch/worker_rank.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {
namespace {

// Tuning; the time of `pinmatch-mpi batch` on a million small lines shows the effect. A message costs the
// coordinator some microseconds. The stock lasts three intervals, and is topped up after one.
constexpr std::chrono::duration<double> least_interval{0.004};
constexpr std::chrono::duration<double> interval_for_each_rank{0.0001};
constexpr double intervals_in_stock = 3;
constexpr std::size_t most_bytes_joined = std::size_t{1} << 22U;

}  // namespace

WorkerRank::WorkerRank(SweepQueue& queue, Communicator& communicator)
    : queue_(&queue),
      communicator_(&communicator),
      interval_(std::max(least_interval, interval_for_each_rank * communicator.size())) {}

bool WorkerRank::step(Clock::time_point now) {
  lately_finished_ /= 1 + (now - std::exchange(last_step_, now)) / (intervals_in_stock * interval_);
  for (SweepQueue::JobResult& result : queue_->collect()) keep(std::move(result), now);
  while (const std::optional<Communicator::Message> message = communicator_->receive()) {
    if (message->tag == Communicator::Tag::stop) return false;
    const SentJob sent = unpack_job(message->bytes);
    asked_ -= sent.job.items.size() + sent.waived;
    queue_in_jobs(sent.job);
  }
  const SweepQueue::Load load = queue_->load();
  adjust_stock(load);
  // Results wait a little for their neighbours, so that the coordinator has few stretches to put in order.
  if (!finished_.empty() && now - last_results_ >= interval_) {
    last_results_ = now;
    send_results(
        load.queued + load.running == 0 ? now : now - std::chrono::duration_cast<Clock::duration>(interval_));
  }
  return true;
}

void WorkerRank::keep(SweepQueue::JobResult result, Clock::time_point now) {
  size_.learn(result.count, result.seconds);
  lately_finished_ += static_cast<double>(result.count);
  finished_.emplace(result.first, Finished{result.count, std::move(result.yield), now});
}

// A stretch goes whole once any of it is old enough.
void WorkerRank::send_results(Clock::time_point finished_before) {
  std::string bytes;
  for (auto first = finished_.begin(), end = first; first != finished_.end(); first = end) {
    ResultHeader header{first->first, 0, 0, {}};
    bool is_due = false;
    for (; end != finished_.end() && end->first == header.first + header.count &&
           header.size < most_bytes_joined;
         ++end) {
      header.count += end->second.count;
      header.size += end->second.yield.text.size();
      header.tally.add(end->second.yield.tally);
      is_due = is_due || end->second.since <= finished_before;
    }
    if (!is_due) continue;
    pack(bytes, header);
    for (; first != end; first = finished_.erase(first)) bytes += first->second.yield.text;
    if (bytes.size() > most_bytes_joined)
      communicator_->send(0, Communicator::Tag::result, std::exchange(bytes, {}));
  }
  if (!bytes.empty()) communicator_->send(0, Communicator::Tag::result, std::move(bytes));
}

void WorkerRank::queue_in_jobs(const SweepQueue::Job& block) {
  const std::size_t each = std::clamp<std::size_t>(block.items.size() / queue_->threads(), 1, size_.items());
  for (std::size_t first = 0; first < block.items.size(); first += each) {
    Items items;
    for (std::size_t index = first; index < std::min(first + each, block.items.size()); ++index)
      items.add(block.items[index]);
    queue_->push({block.first + first, std::move(items)});
  }
}

void WorkerRank::adjust_stock(SweepQueue::Load load) {
  const std::size_t idle = queue_->threads() - load.running;
  const std::size_t stock = idle + static_cast<std::size_t>(lately_finished_);
  while (load.queued_items > 2 * stock) {
    const std::optional<SweepQueue::Job> job = queue_->take_back();
    if (!job) return;
    load.queued_items -= std::min(load.queued_items, job->items.size());
    communicator_->send(0, Communicator::Tag::job, pack_job(*job));
  }
  const std::uint64_t held = load.queued_items + asked_;
  if (held >= stock || load.room == 0 ||
      (held >= idle && intervals_in_stock * static_cast<double>(stock - held) < static_cast<double>(stock)))
    return;
  std::string bytes;
  pack<std::uint64_t>(bytes, stock - held);
  // The items that have not come yet need their share of the room.
  pack<std::uint64_t>(bytes, load.room * (stock - held) / (stock - load.queued_items));
  communicator_->send(0, Communicator::Tag::want, std::move(bytes));
  asked_ += stock - held;
}

void work_in_sweep(const Options& options, Communicator& communicator, const Work& work) {
  SweepPool pool(options, for_pool(work), communicator.memory_limit());
  WorkerRank rank(pool, communicator);
  pool.run([&] { return rank.step(WorkerRank::Clock::now()); }, message_pause, true);
  communicator.send(0, Communicator::Tag::stop, {});
}

}  // namespace pinmatch::engine
