// How inner loops report to their call's ProgressMonitor, which may stop them.
#pragma once

#include <cstddef>
#include <functional>

#include "algebra/kernel_abi.hpp"
#include "engine/runtime/run.hpp"

namespace pinmatch::engine {

// Gathers one thread's small steps, so that a loop can report every one of them cheaply.
class ProgressPoll {
 public:
  explicit ProgressPoll(Run& run) : monitor_(&run.progress()) {}

  // `effort` is in steps of a few nanoseconds; `work` is in the phase's unit.
  void step(std::size_t effort = 1) {
    effort_ += effort;
    if (effort_ >= effort_per_report) flush();
  }
  void step(std::size_t effort, double work) {
    work_ += work;
    step(effort);
  }
  void flush();

  // Like Run::poll().
  std::function<void()> for_passes() {
    return [this] { flush(); };
  }

  // For a kernel that works on so many points at once.
  algebra::PollCallback callback(std::size_t points = 0);

 private:
  // A few tenths of a millisecond: long beside a look at the clock, and short beside any time limit.
  static constexpr std::size_t effort_per_report = std::size_t{1} << 16U;

  ProgressMonitor* monitor_;
  std::size_t effort_ = 0;
  double work_ = 0;
  double points_ = 0;
};

}  // namespace pinmatch::engine
