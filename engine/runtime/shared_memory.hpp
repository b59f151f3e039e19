// The memory that the threads of a batch have together. Each instance plans as if it were alone, so its
// result does not depend on the others. If it then needs more than they leave, it gives up all that it has,
// waits its turn, and starts again. Since no thread waits while it holds memory, there is no deadlock.
#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <new>
#include <optional>

namespace pinmatch::engine {

class SharedMemory {
 public:
  SharedMemory(double bytes, int threads);

  double bytes() const { return bytes_; }

  // What an instance may use without a claim, so that small ones neither lock nor wait.
  double allowance() const { return allowance_; }

  bool try_to_take(double bytes);
  void give_back(double bytes);

  // Returns false, with nothing taken, once `is_cancelled` says so. That must not throw.
  bool wait_for(double bytes, const std::function<bool()>& is_cancelled);

 private:
  double bytes_;
  double allowance_;
  std::mutex mutex_;
  std::condition_variable has_changed_;
  double free_;
  std::list<double> waiting_;  // first come, first served
};

// One thread's part.
class MemoryClaim {
 public:
  explicit MemoryClaim(SharedMemory& shared) : shared_(&shared) {}

  // Calls `work` until it has had the memory that it needs. If an allocation fails, it gets one more try,
  // alone. It holds `base` bytes beside those that it announces. Of nested calls, only the outer one repeats.
  template <class Work>
  auto retry(const Work& work, const std::function<bool()>& is_cancelled, double base = 0) {
    if (base_) return work();
    base_ = base;
    const std::unique_ptr<MemoryClaim, void (*)(MemoryClaim*)> guard(this, [](MemoryClaim* claim) {
      claim->drop();
      claim->base_.reset();
    });
    for (double wanted = 0;; wait_for(wanted, is_cancelled)) {
      try {
        raise_to(0);
        return work();
      } catch (const Crowded& crowded) {
        wanted = 2 * crowded.bytes;  // so that the lost work is at most about as much as the last try
      } catch (const std::bad_alloc&) {
        if (covered_ >= shared_->bytes()) throw;
        wanted = shared_->bytes();
      }
    }
  }

  // For `work`: it is about to use so much in all.
  void raise_to(double bytes) {
    bytes += base_.value_or(0);
    if (bytes > covered_ && bytes > shared_->allowance()) take_more(bytes);
  }

 private:
  struct Crowded {
    double bytes;
  };

  void take_more(double bytes);
  void wait_for(double bytes, const std::function<bool()>& is_cancelled);
  void drop();

  SharedMemory* shared_;
  std::optional<double> base_;  // during retry()
  double held_ = 0;
  double covered_ = 0;  // more than is held only after a cancellation
};

}  // namespace pinmatch::engine
