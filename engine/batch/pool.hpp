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
#include <string>
#include <utility>
#include <vector>

#include "engine/batch/batch_solver.hpp"
#include "engine/batch/job_queue.hpp"
#include "engine/runtime/machine.hpp"
#include "engine/runtime/machine_memory.hpp"
#include "engine/runtime/team.hpp"

namespace pinmatch::engine {

template <class Items, class Yield>
class Pool final : public JobQueue<Items, Yield> {
 public:
  using typename JobQueue<Items, Yield>::Job;
  using typename JobQueue<Items, Yield>::JobResult;
  using typename JobQueue<Items, Yield>::Load;

  // It adds the outcome of the item with this index to the yield, which may be emptied during a call of the
  // solver.
  using Work = std::function<void(const Items&, std::size_t, Yield&, const BatchSolver&)>;

  // Throws InvalidInput on senseless options. The threads share `memory`, or the options' limit if that is
  // more.
  Pool(const Options& options, Work work, std::uint64_t memory = default_memory_limit())
      : options_(for_each_thread(options)),
        work_(std::move(work)),
        memory_(static_cast<double>(std::max(memory, options.memory_limit)), options_.threads),
        threads_(static_cast<std::size_t>(options_.threads)) {}

  std::size_t threads() const override { return threads_; }

  // Calls `step` on this thread until it returns false: whenever a result is finished, and otherwise after
  // the pause. This thread works too, and steps less often, if it is the only one and not `must_be_prompt`,
  // or if OpenMP allows no further one. The first exception stops all threads and is rethrown.
  void run(const std::function<bool()>& step, std::chrono::microseconds pause, bool must_be_prompt = false) {
    const int wanted = options_.threads + (options_.threads > 1 || must_be_prompt ? 1 : 0);
    run_team(std::min(wanted, threads_beside_the_limit()), [&](int number, int size) {
      try {
        if (number == 0 && size <= options_.threads) {
          threads_ = static_cast<std::size_t>(size);
          work_and_step(step, pause);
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

  void push(Job job) override {
    {
      const std::lock_guard lock(helpers_.mutex);
      queued_items_ += job.items.size();
      queued_bytes_ += bytes_of(job.items);
      queue_.emplace(job.first, std::move(job.items));
    }
    helpers_.wake.notify_one();
  }

  std::optional<Job> take_back() override {
    const std::lock_guard lock(helpers_.mutex);
    return queue_.empty() ? std::nullopt : std::optional(pop());
  }

  std::vector<JobResult> collect() override {
    const std::lock_guard lock(helpers_.mutex);
    if (has_many_results()) helpers_.wake.notify_all();
    return std::exchange(results_, {});
  }

  Load load() override {
    const std::lock_guard lock(helpers_.mutex);
    // More items than this could not be worked on together.
    const auto most = static_cast<std::size_t>(memory_.bytes() / bytes_per_item_byte);
    const std::size_t taken = queued_bytes_ + running_bytes_;
    return {queue_.size(), queued_items_, running_,
            std::min(most - std::min(most, taken),
                     most_queued_bytes - std::min(most_queued_bytes, queued_bytes_))};
  }

  // Makes the solvers give "unknown" from now on.
  void cancel() { is_cancelled_ = true; }

 private:
  using Clock = std::chrono::steady_clock;
  // More than its queued jobs give between two steps.
  static constexpr std::size_t most_results_per_thread = 4;

  static constexpr std::size_t most_queued_bytes = std::size_t{1} << 25U;  // two jobs each for 128 threads
  static constexpr std::chrono::milliseconds long_job{10};  // a few times what a job is meant to take

  // A thread, and the job that it is at.
  class JobRunner {
   public:
    // `step` is for the calling thread.
    JobRunner(Pool& pool, const std::function<bool()>* step)
        : pool_(&pool), step_(step), claim_(pool.memory_), solver_{pool.options_, &pool.helpers_, &claim_} {
      solver_.options.cancel = [this] {
        // What this throws must not pass for a fault of the item that is being solved.
        try {
          split_if_long();
        } catch (...) {
          pool_->keep_exception();
          pool_->stop();
        }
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
      job_ = {};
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
      if (step_ != nullptr && !pool_->is_stopping_ && !(*step_)()) pool_->stop();
    }

    Pool* pool_;
    const std::function<bool()>* step_;
    MemoryClaim claim_;
    BatchSolver solver_;
    Job job_{};
    Yield yield_{};
    std::size_t index_ = 0;
    std::size_t handed_in_ = 0;
    Clock::time_point since_;
    Clock::time_point next_split_;
  };

  static Options for_each_thread(Options options) {
    options.threads = Run(options).threads();
    if (options.threads > max_threads)
      throw InvalidInput("OpenMP is set to " + std::to_string(options.threads) +
                         " threads, and the limit is " + std::to_string(max_threads) +
                         "; see OMP_NUM_THREADS");
    options.progress = nullptr;
    options.cluster = {};
    return options;
  }

  static std::size_t bytes_of(const Items& items) {
    if constexpr (requires { items.packed(); }) return items.packed().size();
    return 0;
  }

  Job pop() {
    assert(!queue_.empty());
    auto node = queue_.extract(queue_.begin());
    queued_items_ -= node.mapped().size();
    queued_bytes_ -= bytes_of(node.mapped());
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

  void work_on_next(JobRunner& runner, std::unique_lock<std::mutex>& lock) {
    Job job = pop();
    const std::size_t bytes = bytes_of(job.items);
    ++running_;
    running_bytes_ += bytes;
    lock.unlock();
    runner.work_on(std::move(job));
    lock.lock();
    --running_;
    running_bytes_ -= bytes;
  }

  void work_and_step(const std::function<bool()>& step, std::chrono::microseconds pause) {
    JobRunner runner(*this, &step);
    while (!is_stopping_ && step()) {
      std::unique_lock lock(helpers_.mutex);
      if (!queue_.empty()) {
        work_on_next(runner, lock);
      } else if (running_ > 0) {
        lock.unlock();
        wait_for_result(pause);
      }
    }
  }

  void work_until_stopped() {
    JobRunner runner(*this, nullptr);
    for (std::unique_lock lock(helpers_.mutex); !is_stopping_;) {
      if (queue_.empty() || has_many_results()) {
        helpers_.help_or_wait(lock);
      } else {
        work_on_next(runner, lock);
      }
    }
  }

  Options options_;
  Work work_;
  SharedMemory memory_;
  std::atomic<std::size_t> threads_;
  Helpers helpers_;  // its mutex guards all that follows
  std::condition_variable has_result_;
  std::map<std::uint64_t, Items> queue_;
  std::vector<JobResult> results_;
  std::size_t queued_items_ = 0;
  std::size_t queued_bytes_ = 0;
  std::size_t running_ = 0;
  std::size_t running_bytes_ = 0;
  std::exception_ptr failure_;
  std::atomic<bool> is_stopping_ = false;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace pinmatch::engine
