// The side of a sweep in every process but the leader. It asks for jobs ahead of need, which hides the time
// that messages take. When its threads are stuck on slow items, it gives those jobs back and asks only for
// idle threads.
#include "cli/program.hpp"
#include "cli/sweep/messages.hpp"

namespace pinmatch::cli {
namespace {

class Follower {
 public:
  Follower(const Options& options, World& world, const Work& work)
      : world_(&world), pool_(options, for_pool(work)) {}

  void run() {
    pool_.run([this] { return step(); }, message_pause, true);
    world_->send(0, World::Tag::stop, {});
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds patience{30};
  static constexpr std::size_t jobs_per_thread = 3;

  bool step() {
    for (SweepPool::Piece& piece : pool_.collect()) {
      last_quick_piece_ = piece.seconds < std::chrono::duration<double>(patience).count()
                              ? Clock::now()
                              : Clock::time_point{};
      world_->send(0, World::Tag::piece, pack_piece(std::move(piece)));
    }
    while (const std::optional<World::Message> message = world_->receive()) {
      if (message->tag == World::Tag::stop) return false;
      pool_.push(unpack_job(message->bytes));
      --asked_;
    }
    const bool is_stuck = Clock::now() - last_quick_piece_ > patience;
    auto [queued, running] = pool_.load();
    for (; is_stuck && queued + running > pool_.threads(); --queued) {
      if (const std::optional<SweepPool::Job> job = pool_.take_back())
        world_->send(0, World::Tag::job, pack_job(*job));
    }
    const std::size_t wanted = pool_.threads() * (is_stuck ? 1 : jobs_per_thread);
    if (const std::size_t held = queued + running + asked_; held < wanted) {
      std::string bytes;
      pack<std::uint64_t>(bytes, wanted - held);
      world_->send(0, World::Tag::want, std::move(bytes));
      asked_ += wanted - held;
    }
    return true;
  }

  World* world_;
  SweepPool pool_;
  std::size_t asked_ = 0;  // jobs that have not come yet
  Clock::time_point last_quick_piece_;
};

}  // namespace

ExitStatus follow_sweep(const Arguments& arguments, const Work& work) {
  Follower(enlist(arguments), *arguments.world, work).run();
  return answered;
}

}  // namespace pinmatch::cli
