#include "engine/runtime/helpers.hpp"

#include <chrono>

namespace pinmatch::engine {

void Helpers::share(int places, const std::function<void()>& work, const std::function<void()>& watch) {
  Offer offer{&work, places};
  std::unique_lock lock(mutex);
  offers_.push_back(&offer);
  lock.unlock();
  wake.notify_all();
  work();
  lock.lock();
  std::erase(offers_, &offer);
  constexpr std::chrono::milliseconds watch_interval{10};  // within the interval of the callbacks
  while (!finished_.wait_for(lock, watch_interval, [&] { return offer.working == 0; })) {
    lock.unlock();
    watch();
    lock.lock();
  }
}

void Helpers::help_or_wait(std::unique_lock<std::mutex>& lock) {
  if (offers_.empty()) return wake.wait(lock);
  Offer* offer = offers_.front();
  ++offer->working;
  if (--offer->places == 0) std::erase(offers_, offer);
  lock.unlock();
  (*offer->work)();
  lock.lock();
  std::erase(offers_, offer);
  --offer->working;
  finished_.notify_all();
}

}  // namespace pinmatch::engine
