// The leader's side of a sweep. It cuts the stream into jobs for its own threads and for any process that
// asks, and writes what comes back.
#include <cmath>
#include <deque>
#include <exception>
#include <thread>

#include "cli/program.hpp"
#include "cli/supervisor.hpp"
#include "cli/sweep/backlog.hpp"
#include "cli/sweep/messages.hpp"

namespace pinmatch::cli {
namespace {

using Clock = std::chrono::steady_clock;

class Leader {
 public:
  // The options' callbacks are for the whole sweep.
  Leader(const Options& options, World* world, Stream& stream, const Work& work, Destination* destination)
      : options_(&options),
        world_(world),
        stream_(&stream),
        destination_(destination),
        pool_(options, for_pool(work)) {}

  Tally run() {
    // Messages cannot wait for an instance, and an instance with a time limit must not wait for a write.
    pool_.run([this] { return step(); }, world_ != nullptr ? message_pause : std::chrono::milliseconds(20),
              world_ != nullptr || std::isfinite(options_->time_limit));
    if (is_interrupted()) return tally_;
    if (world_ != nullptr) dismiss_followers();
    if (read_failure_) std::rethrow_exception(read_failure_);
    return tally_;
  }

 private:
  bool is_interrupted() const { return options_->cancel && options_->cancel(); }
  bool has_input() const { return !read_failure_ && !stream_->has_ended(); }

  bool step() {
    for (SweepPool::Piece& piece : pool_.collect()) accept(std::move(piece));
    if (world_ != nullptr) take_messages();
    while (backlog_.release([this](std::string_view text) { destination_->write(text); }) &&
           !is_interrupted())
      deal();
    if (is_interrupted()) return false;
    deal();
    show_progress();
    return has_input() || backlog_.released() < dealt_;
  }

  void accept(SweepPool::Piece piece) {
    size_.learn(piece.count, piece.seconds);
    tally_.add(piece.yield.tally);
    backlog_.add(piece.first, piece.count, std::move(piece.yield.output.text()));
  }

  void take_messages() {
    while (std::optional<World::Message> message = world_->receive()) {
      std::string_view bytes = message->bytes;
      if (message->tag == World::Tag::want)
        wanting_.insert(wanting_.end(), unpack<std::uint64_t>(bytes), message->sender);
      if (message->tag == World::Tag::job) pool_.push(unpack_job(bytes));
      if (message->tag == World::Tag::piece) accept(unpack_piece(std::move(message->bytes)));
    }
  }

  // What was read before a failure is still worked through.
  bool queue_job() {
    constexpr std::size_t most_bytes = std::size_t{1} << 17U;
    Items items;
    try {
      while (items.size() < size_.items() && items.packed().size() < most_bytes) {
        const std::optional<Items::Item> item =
            stream_->next(items.size() == 0 && backlog_.released() == dealt_);
        if (!item) break;
        items.add(*item);
      }
    } catch (const Failure&) {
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
         queued < wanted && has_input() && backlog_.has_room() && queue_job(); ++queued) {
    }
    // Jobs that this process's idle threads are about to take stay here.
    for (auto [queued, running] = pool_.load(); !wanting_.empty() && queued + running > pool_.threads();
         --queued, wanting_.pop_front()) {
      const std::optional<SweepPool::Job> job = pool_.take_back();
      if (!job) break;
      world_->send(wanting_.front(), World::Tag::job, pack_job(*job));
    }
  }

  void show_progress() {
    const Clock::time_point now = Clock::now();
    if (!options_->progress || now < next_progress_) return;
    next_progress_ = now + std::chrono::milliseconds(50);
    const double fraction = stream_->fraction().value_or(-1);
    const double seconds = std::chrono::duration<double>(now - start_).count();
    const bool knows_pace = fraction > first_fraction_ && seconds > 1;
    options_->progress(
        {fmt::format("{} done", tally_.total()), fraction,
         knows_pace ? std::optional(seconds * (1 - fraction) / (fraction - first_fraction_)) : std::nullopt});
  }

  void dismiss_followers() {
    for (int rank = 1; rank < world_->size(); ++rank) world_->send(rank, World::Tag::stop, {});
    for (int left = world_->size() - 1; left > 0;) {
      const std::optional<World::Message> message = world_->receive();
      if (!message) std::this_thread::sleep_for(message_pause / 10);
      if (message && message->tag == World::Tag::stop) --left;
    }
  }

  const Options* options_;
  World* world_;
  Stream* stream_;
  Destination* destination_;
  SweepPool pool_;
  engine::JobSize size_;
  Backlog backlog_;
  Tally tally_;
  std::uint64_t dealt_ = 0;  // items
  std::deque<int> wanting_;  // a rank for each job that has been asked for
  std::exception_ptr read_failure_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_progress_;
  double first_fraction_ = stream_->fraction().value_or(0);
};

}  // namespace

Tally lead_sweep(const Arguments& arguments, Stream& stream, const Work& work, Destination* destination) {
  // Results on the terminal would run into a bar.
  const Supervisor supervisor(
      enlist(arguments), arguments.quiet || (destination != nullptr && destination->is_terminal()), true);
  return Leader(supervisor.options(), arguments.world, stream, work, destination).run();
}

}  // namespace pinmatch::cli
