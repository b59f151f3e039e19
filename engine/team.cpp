#include "engine/team.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <mutex>

namespace pinmatch::engine {
namespace {

// The calling thread alone watches the clock and calls the callbacks, so it cannot idle at the barrier.
void watch_until_finished(Run& run, const std::atomic<int>& finished, int team) {
  for (int round = 0; finished.load(std::memory_order_acquire) < team; ++round) {
    run.advance(0);
    if (round < 2000) {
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
      if (first == points_) return std::nullopt;
      const std::uint64_t batches = std::max<std::uint64_t>(1, (points_ - first) / batch_ / parts_);
      end = std::min(points_, first + batches * batch_);
    } while (!claimed_->compare_exchange_weak(first, end, std::memory_order_relaxed));
    position_ = first;
    end_ = end;
  }
  const PointRange range{position_, std::min(batch_, end_ - position_)};
  position_ += range.count;
  return range;
}

void share_points(Run& run, int threads, std::uint64_t points, std::size_t batch,
                  const std::function<void(Share&, Pulse&)>& work) {
  threads = static_cast<int>(std::min(static_cast<std::uint64_t>(threads), (points + batch - 1) / batch));
  std::atomic<std::uint64_t> claimed = 0;
  const auto do_share = [&] {
    Share share(claimed, points, batch, std::max(threads, 1));
    Pulse pulse(run);
    work(share, pulse);
    pulse.flush();
  };
  // No team for one thread: libgomp would hang in a forked child.
  if (threads <= 1) return do_share();

  std::mutex mutex;
  std::exception_ptr failure;
  std::atomic<int> finished = 0;
#pragma omp parallel num_threads(threads)
  {
    try {
      do_share();
      finished.fetch_add(1, std::memory_order_release);
      if (omp_get_thread_num() == 0) watch_until_finished(run, finished, omp_get_num_threads());
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      run.abandon();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pinmatch::engine
