#include "engine/runtime/team.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <mutex>

#include "engine/runtime/helpers.hpp"
#include "engine/runtime/machine.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// The calling thread alone watches the clock and calls the callbacks, so it cannot idle at the barrier.
void watch_until_finished(Run& run, const std::atomic<int>& finished, int team) {
  constexpr int rounds_before_sleeping = 2000;  // about a millisecond, within which teams mostly end
  for (int round = 0; finished.load(std::memory_order_acquire) < team; ++round) {
    run.progress().advance(0);
    if (round < rounds_before_sleeping) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }
}

}  // namespace

std::optional<PointRange> Share::next() {
  if (position_ == end_) {
    // Claims shrink with what is left, so they are few and yet the threads end together.
    std::uint64_t first = claimed_->load(std::memory_order_relaxed);
    std::uint64_t end = 0;
    do {
      if (first == limit_) return std::nullopt;
      const std::uint64_t batches = std::max<std::uint64_t>(1, (limit_ - first) / batch_ / parts_);
      end = std::min(limit_, first + batches * batch_);
    } while (!claimed_->compare_exchange_weak(first, end, std::memory_order_relaxed));
    position_ = first;
    end_ = end;
  }
  const PointRange range{position_, std::min(batch_, end_ - position_)};
  position_ += range.count;
  return range;
}

void share_points(Run& run, int threads, PointRange points, std::size_t batch,
                  const std::function<void(Share&, ProgressPoll&)>& work) {
  if (points.count == 0) return;
  threads =
      static_cast<int>(std::min(static_cast<std::uint64_t>(threads), (points.count + batch - 1) / batch));
  if (threads > 1) threads = run.admit_team(threads);
  std::atomic<std::uint64_t> claimed = points.first;
  const auto do_share = [&] {
    Share share(claimed, points.first + points.count, batch, threads);
    ProgressPoll poll(run);
    work(share, poll);
    poll.flush();
  };
  if (threads <= 1) return do_share();

  std::mutex mutex;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& step) {
    try {
      step();
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      run.progress().abandon();
    }
  };
  if (run.helpers() != nullptr) {
    run.helpers()->share(
        threads - 1, [&] { guarded(do_share); }, [&] { guarded([&] { run.progress().advance(0); }); });
  } else {
    std::atomic<int> finished = 0;
#pragma omp parallel num_threads(threads)
    guarded([&] {
      const DefaultFloatingPoint floating_point;
      do_share();
      finished.fetch_add(1, std::memory_order_release);
      if (omp_get_thread_num() == 0) watch_until_finished(run, finished, omp_get_num_threads());
    });
  }
  if (failure) std::rethrow_exception(failure);
}

void run_team(int threads, const std::function<void(int, int)>& work) {
  const auto work_as = [&](int number, int size) {
    const DefaultFloatingPoint floating_point;
    work(number, size);
  };
  threads = startable_threads(threads);
  if (threads == 1) return work_as(0, 1);
#pragma omp parallel num_threads(threads)
  work_as(omp_get_thread_num(), omp_get_num_threads());
}

algebra::TaskRunner TaskTeam::runner() {
  const auto run = [](void* team, std::size_t count, double operations, void (*task)(void*, std::size_t),
                      void* closure) {
    static_cast<TaskTeam*>(team)->run_tasks(count, operations, task, closure);
  };
  return {run, this, static_cast<std::size_t>(threads_)};
}

void TaskTeam::run_tasks(std::size_t count, double operations, void (*task)(void*, std::size_t),
                         void* closure) {
  const double each = operations / static_cast<double>(count);
  const auto run_one = [&](std::size_t index, ProgressPoll& poll) {
    task(closure, index);
    poll.step(each == 0 ? 8192 : static_cast<std::size_t>(each / 8), each);
  };
  if (threads_ == 1 || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) run_one(index, *poll_);
    return;
  }
  // The whole team every time: libgomp ends the threads that a smaller one leaves out.
  share_points(*run_, threads_, {0, std::max(count, static_cast<std::size_t>(threads_))}, 1,
               [&](Share& share, ProgressPoll& poll) {
                 while (const auto range = share.next()) {
                   if (range->first < count) run_one(range->first, poll);
                 }
               });
}

}  // namespace pinmatch::engine
