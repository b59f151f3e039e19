#include "engine/runtime/run.hpp"

#include <algorithm>
#include <cmath>

#include "engine/runtime/machine.hpp"
#include "engine/runtime/machine_memory.hpp"

namespace pinmatch::engine {
namespace {

constexpr double max_operations = 0x1p50;  // without a time limit
constexpr double unreachable_pace = 1e11;  // operations per second and thread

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

}  // namespace

Run::Run(const Options& options, TestSwitches switches, Helpers* helpers, MemoryClaim* claim)
    : options_(&validated(options)),
      switches_(switches),
      helpers_(helpers),
      collectives_(options.cluster),
      memory_(static_cast<double>(options.memory_limit != 0 ? options.memory_limit : default_memory_limit()),
              claim),
      progress_(options, helpers != nullptr, switches.clock) {}

int Run::threads() const { return options_->threads != 0 ? options_->threads : default_threads(); }

int Run::admit_team(int threads) {
  // OpenMP keeps the last team, and needs no more memory for another of its size.
  return last_team_ = helpers_ != nullptr || threads == last_team_ ? threads : startable_threads(threads);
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

void Run::record(const PlanSummary& plan) {
  const double bytes = plan_ ? plan_->bytes : 0;
  if (!plan_ || plan_->operations < plan.operations) plan_ = plan;
  plan_->bytes = bytes;
  note_bytes(plan.bytes);
}

void Run::note_bytes(double bytes) {
  if (plan_) plan_->bytes = std::max(plan_->bytes, memory_.reserved_bytes() + bytes);
}

}  // namespace pinmatch::engine
