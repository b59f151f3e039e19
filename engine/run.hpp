// One call of a solver: its options with the defaults filled in, its clock, its progress and its limits.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>

#include "algebra/kernel_abi.hpp"
#include "engine/floating_point.hpp"
#include "engine/peers.hpp"
#include "pinmatch/options.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// Ends the call with "unknown". The message is the reason.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The same, for work that was not begun because it cannot fit the limits. Another route may still fit.
class Declined : public Stopped {
 public:
  using Stopped::Stopped;
};

// How the points are evaluated.
enum class Route {
  lanes,    // one point in each SIMD lane
  blocked,  // one matrix at a time, with lanes and perhaps threads inside it
  pencil,   // the same, and one axis by a characteristic polynomial
};

// Switches that users do not have. With all but the first, tests reach what is rare or bypassed in real use.
struct Tuning {
  // For two visits and for graphs: take no determinant, and let automatic mean algebraic. Where one is
  // needed, the answer is unknown and the result has the plan; it has a reason only if the plan does not fit
  // the limits.
  bool plan_only = false;
  int decision_prime_bits = 0;  // 0: as the error bound asks
  int witness_prime_bits = 0;
  std::optional<Route> route = std::nullopt;  // taken wherever it applies
  bool reorders = true;                       // false: every matrix is dense
  bool searches = true;  // false: the default route for covering has only the relaxation and the engine
  bool searches_briefly = true;  // false: few agents take the same route as many
  bool shortcuts = true;         // false: determinants decide wherever there is a perfect matching
};

class Helpers;

class Run {
 public:
  // Throws InvalidInput on senseless options. The options must outlive the run. With helpers, it starts no
  // thread.
  explicit Run(const Options& options, Tuning tuning = {}, Helpers* helpers = nullptr);

  const Options& options() const { return *options_; }
  const Tuning& tuning() const { return tuning_; }
  int threads() const;
  Helpers* helpers() const { return helpers_; }
  Peers& peers() { return peers_; }
  bool plans_only() const { return tuning_.plan_only; }
  bool wants_witness() const { return options_->witness && !plans_only(); }
  double seconds() const;

  // A number that no earlier trial of this run had, so that its random choices are new.
  std::uint64_t next_trial() { return trials_++; }

  // Starts a phase of so much work, in any unit. If the work is `certain`, a pace at which it would far
  // overrun the time limit stops the run early.
  void begin(const char* phase, double work, bool certain = false);

  // Revises the work that is left, without moving the fraction done.
  void expect(double work);

  // Records work, on any thread, and throws Stopped once the run has to end. On the calling thread it also
  // watches the clock and calls the callbacks.
  void advance(double work);

  // While processes share the work, one's own stands for so many times as much.
  void weigh_work(double weight) { weight_ = weight; }

  // Notes that a team is about to work, and gives the size that it can have.
  int admit_team(int threads);
  bool has_started_threads() const { return last_team_ != 0; }

  // Makes advance() throw on every thread.
  void abandon() { abandoned_.store(true, std::memory_order_relaxed); }

  // What the memory limit leaves beside the reservations.
  double free_bytes() const { return memory_limit_ - reserved_; }

  // Throw Declined unless `what` fits. Its time is judged by a pace that no core reaches.
  void require_bytes(double bytes, const std::string& what) const;
  void require_operations(double operations, const std::string& what) const;

  // Memory that is held for as long as this object lives.
  class Reservation {
   public:
    Reservation(Run& run, double bytes, const std::string& what);
    ~Reservation() { run_->reserved_ -= bytes_; }
    Reservation(const Reservation&) = delete;
    Reservation& operator=(const Reservation&) = delete;

   private:
    Run* run_;
    double bytes_;
  };

  // The seconds that one operation takes on one thread, measured on the first call.
  double pace(const algebra::Kernel& kernel);
  // After a run that plans only: for the whole decision, without a witness.
  double estimated_seconds() const { return seconds() - seconds_measuring_pace_ + planned_seconds_; }

  // Keeps the costliest plan for the result, with the estimates of all added up and the most memory of any.
  void record(const PlanSummary& plan, double estimated_seconds);
  void note_bytes(double bytes);
  void forget_plan() {
    plan_.reset();
    planned_seconds_ = 0;
  }
  const std::optional<PlanSummary>& plan() const { return plan_; }

 private:
  void watch();
  std::optional<double> seconds_left(double now, double done);

  DefaultFloatingPoint floating_point_;
  const Options* options_;
  Tuning tuning_;
  Helpers* helpers_;
  Peers peers_;
  double weight_ = 1;
  double memory_limit_;
  double reserved_ = 0;
  std::uint64_t trials_ = 0;
  int last_team_ = 0;
  double pace_ = 0;
  double seconds_measuring_pace_ = 0;
  double planned_seconds_ = 0;
  std::optional<PlanSummary> plan_;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::thread::id owner_ = std::this_thread::get_id();
  std::atomic<bool> abandoned_ = false;
  std::atomic<double> done_ = 0;

  // Only the calling thread touches these.
  struct Mark {
    double seconds;
    double done;
  };
  const char* phase_ = "";
  bool certain_ = false;
  double total_ = 0;
  double revised_done_ = 0;
  double revised_fraction_ = 0;
  double next_callback_ = 0;
  std::optional<Mark> first_work_;  // the pace is taken from here, which leaves out the set-up
};

// Gathers one thread's small steps, so that loops can report every one of them cheaply.
class Pulse {
 public:
  explicit Pulse(Run& run) : run_(&run) {}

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

  // For a kernel that works on so many points at once.
  algebra::Heartbeat heartbeat(std::size_t points = 0);

 private:
  static constexpr std::size_t effort_per_report = std::size_t{1} << 16U;

  Run* run_;
  std::size_t effort_ = 0;
  double work_ = 0;
  double points_ = 0;
};

// "1 edge", "2 edges".
std::string count_of(std::int64_t count, const std::string& noun);

// Two significant digits, or all of them below a million.
std::string rough_number(double value);

}  // namespace pinmatch::engine
