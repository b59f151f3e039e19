// Threads that work through numbered items in jobs of a few milliseconds. The calling thread feeds them and
// takes the results that they finish, in any order.
//
// An item may take far longer than its neighbours. So a job that runs long hands in what it has finished and
// puts the items that it has not begun back in the queue, even from within a solver.
#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "engine/covering/chooser.hpp"
#include "engine/runtime/helpers.hpp"
#include "engine/runtime/team.hpp"

namespace pinmatch::engine {

// One thread's means of solving.
struct BatchSolver {
  Options options;
  Helpers* helpers;

  CoveringResult solve(const Covering& covering) const {
    Run run(options, {}, helpers);
    return solve_within(covering, run);
  }
};

// How many items make a job, from the pace of the last result.
class JobSize {
 public:
  std::size_t items() const { return items_; }

  void learn(std::size_t items, double seconds) {
    // Tuning: long beside a message or a lock, and short enough for the threads to end together. The size at
    // most doubles, since the next items may be slower. `scripts/bench sharing` shows the effect.
    constexpr double seconds_per_job = 0.004;
    constexpr double most_items = 512;
    const double fitting = static_cast<double>(items) * seconds_per_job / std::max(seconds, 1e-9);
    items_ = static_cast<std::size_t>(
        std::clamp(std::min(fitting, 2 * static_cast<double>(items_)), 1.0, most_items));
  }

 private:
  std::size_t items_ = 1;
};

// Items has size(), and split_off(k), which removes and returns those from k on and leaves the others in
// place.
template <class Items, class Yield>
class Pool {
 public:
  struct Job {
    std::uint64_t first;
    Items items;
  };

  struct JobResult {
    std::uint64_t first;
    std::size_t count;
    double seconds;
    Yield yield;
  };

  // It adds the outcome of the item with this index to the yield, which may be emptied during a call of the
  // solver.
  using Work = std::function<void(const Items&, std::size_t, Yield&, const BatchSolver&)>;

  // Throws InvalidInput on senseless options.
  Pool(Options options, Work work) : options_(std::move(options)), work_(std::move(work)) {
    options_.threads = Run(options_).threads();
    options_.progress = nullptr;
    options_.cluster = {};
  }

  std::size_t threads() const { return static_cast<std::size_t>(options_.threads); }

  // Calls `step` on this thread until it returns false: whenever a result is finished, and otherwise after
  // the pause. With one thread this thread does the work too, and steps less often, unless it
  // `must_be_prompt`. The first exception stops all threads and is rethrown.
  void run(const std::function<bool()>& step, std::chrono::microseconds pause, bool must_be_prompt = false) {
    run_team(options_.threads + (options_.threads > 1 || must_be_prompt ? 1 : 0), [&](int number, int size) {
      try {
        if (size == 1) {
          work_alone(step);
        } else if (number == 0) {
          while (!is_stopping_ && step()) wait_for_result(pause);
        } else {
          work_until_stopped();
        }
      } catch (...) {
        keep_exception();
      }
      stop();
    });
    if (failure_) std::rethrow_exception(failure_);
  }

  // The rest is for `step`.

  void push(Job job) {
    {
      const std::lock_guard lock(helpers_.mutex);
      queue_.emplace(job.first, std::move(job.items));
    }
    helpers_.wake.notify_one();
  }

  // The earliest that no thread has begun.
  std::optional<Job> take_back() {
    const std::lock_guard lock(helpers_.mutex);
    return queue_.empty() ? std::nullopt : std::optional(pop());
  }

  std::vector<JobResult> collect() {
    const std::lock_guard lock(helpers_.mutex);
    if (has_many_results()) helpers_.wake.notify_all();
    return std::exchange(results_, {});
  }

  struct Load {
    std::size_t queued;
    std::size_t running;
  };

  Load load() {
    const std::lock_guard lock(helpers_.mutex);
    return {queue_.size(), running_};
  }

  // Makes the solvers give "unknown" from now on.
  void cancel() { is_cancelled_ = true; }

 private:
  using Clock = std::chrono::steady_clock;
  // More than its queued jobs give between two steps.
  static constexpr std::size_t most_results_per_thread = 4;
  static constexpr std::chrono::milliseconds long_job{10};  // a few times what a job is meant to take

  // A thread, and the job that it is at.
  class JobRunner {
   public:
    // `step` is for a thread that is alone.
    JobRunner(Pool& pool, const std::function<bool()>* step)
        : pool_(&pool), step_(step), solver_{pool.options_, &pool.helpers_} {
      solver_.options.cancel = [this] {
        split_if_long();
        return pool_->is_cancelled_.load(std::memory_order_relaxed);
      };
    }
    JobRunner(const JobRunner&) = delete;
    JobRunner& operator=(const JobRunner&) = delete;

    void work_on(Job job) {
      job_ = std::move(job);
      since_ = Clock::now();
      next_split_ = since_ + long_job;
      handed_in_ = 0;
      for (index_ = 0; index_ < job_.items.size() && !pool_->is_stopping_; ++index_) {
        split_if_long();
        pool_->work_(job_.items, index_, yield_, solver_);
      }
      hand_in();
    }

   private:
    void hand_in() {
      if (index_ == handed_in_ || pool_->is_stopping_) return;
      const Clock::time_point now = Clock::now();
      const std::chrono::duration<double> seconds = now - std::exchange(since_, now);
      {
        const std::lock_guard lock(pool_->helpers_.mutex);
        pool_->results_.push_back(
            {job_.first + handed_in_, index_ - handed_in_, seconds.count(), std::exchange(yield_, {})});
      }
      handed_in_ = index_;
      pool_->has_result_.notify_one();
    }

    void split_if_long() {
      const Clock::time_point now = Clock::now();
      if (now < next_split_) return;
      next_split_ = now + long_job;
      hand_in();
      // In halves, so that the number of threads at work can double each time.
      for (const std::size_t cut : {(index_ + job_.items.size() + 2) / 2, index_ + 1}) {
        if (cut < job_.items.size()) pool_->push({job_.first + cut, job_.items.split_off(cut)});
      }
      if (step_ == nullptr || pool_->is_stopping_) return;
      // What the step throws must not pass for a fault of the item that is being solved.
      try {
        if ((*step_)()) return;
      } catch (...) {
        pool_->keep_exception();
      }
      pool_->stop();
    }

    Pool* pool_;
    const std::function<bool()>* step_;
    BatchSolver solver_;
    Job job_{};
    Yield yield_{};
    std::size_t index_ = 0;
    std::size_t handed_in_ = 0;
    Clock::time_point since_;
    Clock::time_point next_split_;
  };

  Job pop() {
    assert(!queue_.empty());
    auto node = queue_.extract(queue_.begin());
    return {node.key(), std::move(node.mapped())};
  }

  void keep_exception() {
    const std::lock_guard lock(helpers_.mutex);
    if (!failure_) failure_ = std::current_exception();
  }

  // Then no job is begun, so that a step that is held up does not make them pile up.
  bool has_many_results() const { return results_.size() > most_results_per_thread * threads(); }

  void stop() {
    {
      const std::lock_guard lock(helpers_.mutex);
      is_stopping_ = is_cancelled_ = true;
    }
    helpers_.wake.notify_all();
    has_result_.notify_all();
  }

  void wait_for_result(std::chrono::microseconds pause) {
    std::unique_lock lock(helpers_.mutex);
    has_result_.wait_for(lock, pause, [&] { return !results_.empty() || is_stopping_; });
  }

  void work_alone(const std::function<bool()>& step) {
    JobRunner runner(*this, &step);
    while (!is_stopping_ && step()) {
      if (std::optional<Job> job = take_back()) {
        running_ = 1;
        runner.work_on(std::move(*job));
        running_ = 0;
      }
    }
  }

  void work_until_stopped() {
    JobRunner runner(*this, nullptr);
    for (std::unique_lock lock(helpers_.mutex); !is_stopping_;) {
      if (queue_.empty() || has_many_results()) {
        helpers_.help_or_wait(lock);
        continue;
      }
      Job job = pop();
      ++running_;
      lock.unlock();
      runner.work_on(std::move(job));
      lock.lock();
      --running_;
    }
  }

  Options options_;
  Work work_;
  Helpers helpers_;  // its mutex guards all that follows
  std::condition_variable has_result_;
  std::map<std::uint64_t, Items> queue_;
  std::vector<JobResult> results_;
  std::size_t running_ = 0;
  std::exception_ptr failure_;
  std::atomic<bool> is_stopping_ = false;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace pinmatch::engine
