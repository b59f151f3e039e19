#include "engine/runtime/shared_memory.hpp"

#include <algorithm>
#include <cmath>

#include "engine/runtime/progress.hpp"

namespace pinmatch::engine {

SharedMemory::SharedMemory(double bytes, int threads)
    : bytes_(std::min(bytes, 0x1p52)), allowance_(bytes_ / 8 / threads), free_(bytes_) {}

bool SharedMemory::try_to_take(double bytes) {
  const std::lock_guard lock(mutex_);
  if (!waiting_.empty() || bytes > free_) return false;
  free_ -= bytes;
  return true;
}

void SharedMemory::give_back(double bytes) {
  const std::lock_guard lock(mutex_);
  free_ += bytes;
  has_changed_.notify_all();
}

bool SharedMemory::wait_for(double bytes, const std::function<bool()>& is_cancelled) {
  std::unique_lock lock(mutex_);
  const auto place = waiting_.insert(waiting_.end(), bytes);
  const auto is_due = [&] { return place == waiting_.begin() && bytes <= free_; };
  bool goes_on = true;
  while (goes_on && !has_changed_.wait_for(lock, callback_interval, is_due)) {
    lock.unlock();
    goes_on = !is_cancelled();
    lock.lock();
  }
  if (goes_on) free_ -= bytes;
  waiting_.erase(place);
  has_changed_.notify_all();
  return goes_on;
}

// All amounts are whole numbers, so their sums are exact.
void MemoryClaim::take_more(double bytes) {
  bytes = std::min(std::ceil(bytes), shared_->bytes());
  if (bytes > held_ && !shared_->try_to_take(bytes - held_)) throw Crowded{bytes};
  covered_ = held_ = bytes;
}

void MemoryClaim::wait_for(double bytes, const std::function<bool()>& is_cancelled) {
  drop();
  bytes = std::min(bytes, shared_->bytes());
  if (shared_->wait_for(bytes, is_cancelled)) {
    covered_ = held_ = bytes;
  } else {
    covered_ = HUGE_VAL;  // the work ends at its first look at the cancellation
  }
}

void MemoryClaim::drop() {
  if (held_ > 0) shared_->give_back(held_);
  covered_ = held_ = 0;
}

}  // namespace pinmatch::engine
