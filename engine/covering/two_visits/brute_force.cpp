// The paper's n! search. Once the first visits are ordered, the best order of second visits is by the slot
// from which each agent may return, so each order of the frequencies takes one linear check.
#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/covering/two_visits/methods.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "problems/poll.hpp"
#include "reductions/schedule_builder.hpp"

namespace pinmatch::engine {
namespace {

double count_orders(const Covering& covering) {
  double orders = 1;
  double placed = 0;
  for (const Covering::Group& group : covering.groups()) {
    // Times the binomial coefficient, by its shorter product.
    const auto count = static_cast<double>(group.count);
    const auto factors = static_cast<std::int64_t>(std::min(count, placed));
    placed += count;
    for (std::int64_t i = 0; i < factors && std::isfinite(orders); ++i) {
      orders *= (placed - static_cast<double>(i)) / static_cast<double>(i + 1);
    }
  }
  return orders;
}

class Orders {
 public:
  Orders(const Covering& covering, Run& run)
      : covering_(&covering),
        poll_(run.poll()),
        ready_before_(
            problems::filled<std::uint32_t>(static_cast<std::size_t>(covering.agents()) + 2, poll_)) {
    groups_.reserve(static_cast<std::size_t>(covering.agents()));
    for (auto group = static_cast<std::uint32_t>(covering.groups().size()); group-- > 0;)
      problems::grow(groups_, groups_.size() + static_cast<std::size_t>(covering.groups()[group].count),
                     poll_, group);
  }

  // Long recoveries first is the likeliest order, so the search goes down from there.
  bool advance() { return std::prev_permutation(groups_.begin(), groups_.end()); }

  // Whether by each second slot enough agents are ready to have filled them all.
  bool is_feasible() {
    std::fill(ready_before_.begin(), ready_before_.end(), 0);
    problems::for_each_index(groups_.size(), poll_,
                             [&](std::size_t first) { ++ready_before_[ready_at(first) + 1]; });
    for (std::size_t slots = 1; slots <= groups_.size(); ++slots) {
      ready_before_[slots] += ready_before_[slots - 1];
      if (ready_before_[slots] < slots) return false;
    }
    return true;
  }

  // After is_feasible(), whose tallies are those of a counting sort.
  Schedule schedule() {
    reductions::ScheduleBuilder builder(*covering_, poll_);
    problems::for_each_index(groups_.size(), poll_, [&](std::size_t first) {
      builder.place(groups_[first], first, groups_.size() + ready_before_[ready_at(first)]++);
    });
    return std::move(builder).finish();
  }

 private:
  // Among the second slots, from 0; n means too late.
  std::size_t ready_at(std::size_t first) const {
    const std::int64_t n = covering_->agents();
    const std::int64_t frequency = std::min(covering_->groups()[groups_[first]].frequency, 2 * n);
    return static_cast<std::size_t>(
        std::clamp<std::int64_t>(static_cast<std::int64_t>(first) + frequency - n, 0, n));
  }

  const Covering* covering_;
  problems::Poll poll_;
  std::vector<std::uint32_t> groups_;  // by first slot
  std::vector<std::uint32_t> ready_before_;
};

}  // namespace

std::optional<Schedule> schedule_longest_first(const Covering& covering, Run& run) {
  const Reservation reservation(run.memory(), 32 * static_cast<double>(covering.agents()),
                                "The local search");
  Orders orders(covering, run);
  run.progress().advance(0);
  return orders.is_feasible() ? std::optional(orders.schedule()) : std::nullopt;
}

CoveringOutcome solve_by_brute_force(const Covering& covering, Run& run) {
  const auto n = static_cast<std::size_t>(covering.agents());
  const double count = count_orders(covering);
  // Under a time limit it may as well try: a schedule can come long before the last order.
  if (!std::isfinite(run.options().time_limit)) {
    run.require_operations(count * static_cast<double>(n),
                           "Brute force over " + rough_number(count) + " orders");
  }
  const Reservation reservation(run.memory(), 16 * static_cast<double>(n), "Brute force");
  run.progress().begin(Phase::trying_orders, std::min(count, 1e300));
  ProgressPoll poll(run);
  Orders orders(covering, run);
  do {
    if (orders.is_feasible())
      return CoveringOutcome::yes(run.wants_witness() ? orders.schedule() : Schedule{});
    poll.step(2 * n, 1);
  } while (orders.advance());
  return CoveringOutcome::no(
      "Every order of the first visits was tried, and in none can all agents return in time.");
}

}  // namespace pinmatch::engine
