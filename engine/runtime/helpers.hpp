// The threads of a batch that have no instance. One that has may offer them a share of its points, which they
// take up whenever they become idle, even halfway through.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <vector>

namespace pinmatch::engine {

class Helpers {
 public:
  // Calls `work` on this thread and on up to so many others. It must find nothing to do once it has returned
  // on one thread. `watch` is called now and then while the others finish. Neither may throw.
  void share(int places, const std::function<void()>& work, const std::function<void()>& watch);

  // For an idle thread, with `mutex` locked: takes up an offer, or else waits until it is woken.
  void help_or_wait(std::unique_lock<std::mutex>& lock);

  std::mutex mutex;
  std::condition_variable wake;

 private:
  struct Offer {
    const std::function<void()>* work;
    int places;
    int working = 0;
  };

  std::vector<Offer*> offers_;
  std::condition_variable finished_;
};

}  // namespace pinmatch::engine
