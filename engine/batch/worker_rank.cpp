// The side of a sweep in every process but the coordinator. It asks for jobs ahead of need, which hides the
// time that messages take. When its threads are stuck on slow items, it gives those jobs back and asks only
// for idle threads.
#include "engine/batch/messages.hpp"

namespace pinmatch::engine {
namespace {

class WorkerRank {
 public:
  WorkerRank(const Options& options, Communicator& communicator, const Work& work)
      : communicator_(&communicator), pool_(options, for_pool(work)) {}

  void run() {
    pool_.run([this] { return step(); }, message_pause, true);
    communicator_->send(0, Communicator::Tag::stop, {});
  }

 private:
  using Clock = std::chrono::steady_clock;
  // Tuning; `scripts/bench sharing` shows the effect. A job that takes several times its due is slow, and
  // three jobs last several pauses between messages.
  static constexpr std::chrono::milliseconds patience{30};
  static constexpr std::size_t jobs_per_thread = 3;

  bool step() {
    for (SweepPool::JobResult& result : pool_.collect()) {
      last_quick_result_ = result.seconds < std::chrono::duration<double>(patience).count()
                               ? Clock::now()
                               : Clock::time_point{};
      communicator_->send(0, Communicator::Tag::result, pack_result(std::move(result)));
    }
    while (const std::optional<Communicator::Message> message = communicator_->receive()) {
      if (message->tag == Communicator::Tag::stop) return false;
      pool_.push(unpack_job(message->bytes));
      --asked_;
    }
    const bool is_stuck = Clock::now() - last_quick_result_ > patience;
    auto [queued, running] = pool_.load();
    for (; is_stuck && queued + running > pool_.threads(); --queued) {
      if (const std::optional<SweepPool::Job> job = pool_.take_back())
        communicator_->send(0, Communicator::Tag::job, pack_job(*job));
    }
    const std::size_t wanted = pool_.threads() * (is_stuck ? 1 : jobs_per_thread);
    if (const std::size_t held = queued + running + asked_; held < wanted) {
      std::string bytes;
      pack<std::uint64_t>(bytes, wanted - held);
      communicator_->send(0, Communicator::Tag::want, std::move(bytes));
      asked_ += wanted - held;
    }
    return true;
  }

  Communicator* communicator_;
  SweepPool pool_;
  std::size_t asked_ = 0;  // jobs that have not come yet
  Clock::time_point last_quick_result_;
};

}  // namespace

void work_in_sweep(const Options& options, Communicator& communicator, const Work& work) {
  WorkerRank(options, communicator, work).run();
}

}  // namespace pinmatch::engine
