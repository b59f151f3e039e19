#include "engine/run.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "engine/machine.hpp"
#include "engine/memory.hpp"
#include "engine/team.hpp"

namespace pinmatch::engine {
namespace {

constexpr int max_threads = 4096;
constexpr double max_operations = 0x1p50;       // without a time limit
constexpr double unreachable_pace = 1e11;       // operations per second and thread
constexpr double seconds_per_callback = 0.025;  // also the delay of a cancellation
constexpr double seconds_to_learn_pace = 0.25;
constexpr double hopeless_overrun = 4;

const Options& validated(const Options& options) {
  if (options.threads < 0 || options.threads > max_threads) {
    throw InvalidInput("the number of threads must be from 1 to 4096, or 0 for the default");
  }
  if (!(options.error >= 1e-300 && options.error < 1)) {
    throw InvalidInput("the error bound must be at least 1e-300 and below 1");
  }
  if (!(options.time_limit > 0)) throw InvalidInput("the time limit must be positive");
  const Cluster& cluster = options.cluster;
  if (cluster.rank < 0 || cluster.rank >= cluster.size || cluster.size > 16'384 ||
      (cluster.size > 1 && !cluster.sum))
    throw InvalidInput("a cluster has from 1 to 16384 processes, ranks from 0, and a function that sums");
  return options;
}

std::string rough_bytes(double bytes) {
  constexpr std::array<const char*, 5> units{" bytes", " KiB", " MiB", " GiB", " TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return rough_number(bytes) + units.at(unit);
}

}  // namespace

std::string count_of(std::int64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string rough_number(double value) {
  if (!std::isfinite(value)) return "over 1e+308";
  if (value >= 10 && value < 1e6) return std::to_string(std::llround(value));
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 2).ptr};
}

Run::Run(const Options& options, Tuning tuning, Helpers* helpers)
    : options_(&validated(options)),
      tuning_(tuning),
      helpers_(helpers),
      peers_(options.cluster),
      memory_limit_(
          static_cast<double>(options.memory_limit != 0 ? options.memory_limit : default_memory_limit())) {}

int Run::threads() const { return options_->threads != 0 ? options_->threads : default_threads(); }

int Run::admit_team(int threads) {
  // OpenMP keeps the last team, and needs no more memory for another of its size.
  return last_team_ = helpers_ != nullptr || threads == last_team_ ? threads : startable_threads(threads);
}

double Run::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Run::begin(const char* phase, double work, bool certain) {
  if (std::exchange(phase_, phase) != phase) next_callback_ = 0;
  total_ = work;
  certain_ = certain;
  done_ = revised_done_ = revised_fraction_ = 0;
  first_work_.reset();
  advance(0);
}

void Run::expect(double work) {
  const double done = done_;
  if (total_ > revised_done_) {
    revised_fraction_ +=
        (1 - revised_fraction_) * std::min(1.0, (done - revised_done_) / (total_ - revised_done_));
  }
  revised_done_ = done;
  total_ = done + work;
}

void Run::advance(double work) {
  if (work != 0) done_.fetch_add(weight_ * work, std::memory_order_relaxed);
  if (abandoned_.load(std::memory_order_relaxed)) throw Stopped("The work was abandoned.");
  if (std::this_thread::get_id() == owner_) watch();
}

std::optional<double> Run::seconds_left(double now, double done) {
  if (!first_work_ && done > 0) first_work_ = {now, done};
  if (!first_work_ || now < first_work_->seconds + seconds_to_learn_pace || done <= first_work_->done)
    return {};
  return std::max(0.0, total_ - done) * (now - first_work_->seconds) / (done - first_work_->done);
}

void Run::watch() {
  const double now = seconds();
  const double limit = options_->time_limit;
  if (now >= limit) throw Stopped("The time limit of " + rough_number(limit) + " s was reached.");
  if (now < next_callback_) return;
  next_callback_ = now + seconds_per_callback;

  const double done = done_.load(std::memory_order_relaxed);
  const std::optional<double> left = seconds_left(now, done);
  if (certain_ && left && *left > hopeless_overrun * limit) {
    throw Stopped("The work would take about " + rough_number(now + *left) + " s, past the time limit of " +
                  rough_number(limit) + " s.");
  }
  if (options_->progress) {
    expect(std::max(0.0, total_ - done));
    options_->progress({phase_, revised_fraction_, left});
  }
  if (options_->cancel && options_->cancel()) throw Stopped("The call was cancelled.");
  // A batch may read and write from that callback, which is not this instance's time.
  if (helpers_ != nullptr && std::isfinite(limit))
    start_ +=
        std::chrono::duration_cast<std::chrono::nanoseconds>(std::chrono::duration<double>(seconds() - now));
}

void Run::require_bytes(double bytes, const std::string& what) const {
  if (bytes <= free_bytes()) return;
  throw Declined(what + " could need up to " + rough_bytes(1.05 * (reserved_ + bytes)) +
                 ", past the memory limit of " + rough_bytes(memory_limit_) + ".");
}

void Run::require_operations(double operations, const std::string& what) const {
  const double limit = options_->time_limit;
  const bool timed = std::isfinite(limit);
  if (operations <= (timed ? limit * unreachable_pace * threads() * options_->cluster.size : max_operations))
    return;
  throw Declined(what + " would take about " + rough_number(operations) + " operations, " +
                 (timed ? "too many for the time limit of " + rough_number(limit) + " s."
                        : "past the 2^50 that are tried without a time limit."));
}

Run::Reservation::Reservation(Run& run, double bytes, const std::string& what) : run_(&run), bytes_(bytes) {
  run.require_bytes(bytes, what);
  run.reserved_ += bytes;
}

double Run::pace(const algebra::Kernel& kernel) {
  if (pace_ == 0) {
    const double start = seconds();
    pace_ = measure_pace(kernel);
    seconds_measuring_pace_ = seconds() - start;
  }
  return pace_;
}

void Run::record(const PlanSummary& plan, double estimated_seconds) {
  planned_seconds_ += estimated_seconds;
  const double bytes = plan_ ? plan_->bytes : 0;
  if (!plan_ || plan_->operations < plan.operations) plan_ = plan;
  plan_->bytes = bytes;
  note_bytes(plan.bytes);
}

void Run::note_bytes(double bytes) {
  if (plan_) plan_->bytes = std::max(plan_->bytes, reserved_ + bytes);
}

void Pulse::flush() {
  effort_ = 0;
  run_->advance(std::exchange(work_, 0));
}

algebra::Heartbeat Pulse::heartbeat(std::size_t points) {
  points_ = static_cast<double>(points);
  const auto beat = [](void* context, double operations) {
    auto& pulse = *static_cast<Pulse*>(context);
    // A beat without a count stands for a stretch of unknown length.
    const double work = operations * pulse.points_;
    pulse.step(work == 0 ? effort_per_report / 8 : static_cast<std::size_t>(work / 16), work);
  };
  return {beat, this};
}

}  // namespace pinmatch::engine
