// One call of a solver: its options with the defaults filled in, and the parts that keep it within them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/runtime/collectives.hpp"
#include "engine/runtime/floating_point.hpp"
#include "engine/runtime/memory_budget.hpp"
#include "engine/runtime/progress.hpp"
#include "engine/runtime/stop.hpp"
#include "engine/runtime/test_switches.hpp"
#include "pinmatch/options.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

class Helpers;

class Run {
 public:
  // Throws InvalidInput on senseless options. The options must outlive the run. With helpers, it starts no
  // thread.
  explicit Run(const Options& options, TestSwitches switches = {}, Helpers* helpers = nullptr,
               MemoryClaim* claim = nullptr);

  const Options& options() const { return *options_; }
  const TestSwitches& switches() const { return switches_; }
  bool wants_witness() const { return options_->witness; }

  ProgressMonitor& progress() { return progress_; }
  MemoryBudget& memory() { return memory_; }
  const MemoryBudget& memory() const { return memory_; }
  Collectives& collectives() { return collectives_; }

  // For linear passes: it throws Stopped at the time limit or on a cancellation.
  std::function<void()> poll() {
    return [this] { progress_.advance(0); };
  }

  // Throws Declined if `what` is past the time limit even at a pace that no core reaches.
  void require_operations(double operations, const std::string& what) const;

  int threads() const;
  Helpers* helpers() const { return helpers_; }

  // Notes that a team of threads is about to work, and gives the size that it can have.
  int admit_team(int threads);
  bool has_started_threads() const { return last_team_ != 0; }

  // A number that no earlier trial of this run had, so that its random choices are new.
  std::uint64_t next_trial() { return trials_++; }
  std::uint64_t trials() const { return trials_; }

  // The accepted chance that the next decision is wrong. A route that takes several gives each a part.
  double error() const { return error_; }
  void set_error(double error) { error_ = std::max(error, 1e-300); }

  // The result shows the costliest plan that was recorded, with the most memory that any step needed.
  void record(const PlanSummary& plan);
  void note_bytes(double bytes);
  void forget_plan() { plan_.reset(); }
  const std::optional<PlanSummary>& plan() const { return plan_; }

 private:
  DefaultFloatingPoint floating_point_;
  const Options* options_;
  TestSwitches switches_;
  Helpers* helpers_;
  Collectives collectives_;
  MemoryBudget memory_;
  ProgressMonitor progress_;
  std::uint64_t trials_ = 0;
  double error_ = options_->error;
  int last_team_ = 0;
  std::optional<PlanSummary> plan_;
};

}  // namespace pinmatch::engine
