#include "engine/runtime/progress.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "engine/runtime/stop.hpp"

namespace pinmatch::engine {
namespace {

constexpr double seconds_per_callback = std::chrono::duration<double>(callback_interval).count();
constexpr double seconds_to_learn_pace = 0.25;  // a shorter sample is mostly cold caches
constexpr double hopeless_overrun = 4;          // more than the pace changes as other programs come and go

}  // namespace

double ProgressMonitor::seconds() const {
  const double elapsed =
      clock_ != nullptr ? (*clock_)()
                        : std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  return elapsed - excused_seconds_;
}

// The time before the first phase goes to that one.
void ProgressMonitor::charge_phase() {
  if (!options_->statistics || phase_ == Phase::none) return;
  auto entry = std::ranges::find(phase_times_, words_for(phase_), &Statistics::Phase::name);
  if (entry == phase_times_.end()) entry = phase_times_.insert(entry, {words_for(phase_)});
  const double now = seconds();
  entry->seconds += now - std::exchange(charged_seconds_, now);
}

std::optional<Statistics> ProgressMonitor::statistics() {
  if (!options_->statistics) return std::nullopt;
  charge_phase();
  return Statistics{phase_times_, nodes_};
}

void ProgressMonitor::begin(Phase phase, double work, bool certain) {
  assert(std::this_thread::get_id() == owner_);
  charge_phase();
  if (std::exchange(phase_, phase) != phase) next_callback_ = 0;
  total_ = work;
  certain_ = certain;
  done_ = revised_done_ = revised_fraction_ = 0;
  first_work_.reset();
  advance(0);
}

void ProgressMonitor::expect(double work) {
  const double done = done_;
  if (total_ > revised_done_) {
    revised_fraction_ +=
        (1 - revised_fraction_) * std::min(1.0, (done - revised_done_) / (total_ - revised_done_));
  }
  revised_done_ = done;
  total_ = done + work;
}

void ProgressMonitor::advance(double work) {
  if (work != 0) done_.fetch_add(weight_ * work, std::memory_order_relaxed);
  if (abandoned_.load(std::memory_order_relaxed)) throw Stopped("The work was abandoned.");
  if (std::this_thread::get_id() == owner_) watch();
}

std::optional<double> ProgressMonitor::seconds_left(double now, double done) {
  if (!first_work_ && done > 0) first_work_ = {now, done};
  if (!first_work_ || now < first_work_->seconds + seconds_to_learn_pace || done <= first_work_->done)
    return {};
  return std::max(0.0, total_ - done) * (now - first_work_->seconds) / (done - first_work_->done);
}

void ProgressMonitor::watch() {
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
    options_->progress({words_for(phase_), revised_fraction_, left, cost_, bound_});
  }
  if (options_->cancel && options_->cancel()) throw Stopped("The call was cancelled.");
  if (is_in_batch_ && std::isfinite(limit)) excused_seconds_ += seconds() - now;
}

}  // namespace pinmatch::engine
