// The paper's linear algorithm for frequencies x < y. Take the first slots from the last down. If an agent of
// frequency y can start there and return in the latest free slot, that triple dominates every other use of
// that slot. Otherwise only x can start there, and it does best to return in the earliest slot that it can.
//
// As the first slot moves down, ever earlier second slots come within reach of x. Kept in a queue in that
// order, the latest free one is at the front and the earliest at the back.
#include <cassert>
#include <deque>
#include <optional>

#include "engine/covering/two_visits/methods.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "reductions/schedule_builder.hpp"

namespace pinmatch::engine {

CoveringOutcome solve_greedily(const Covering& covering, Run& run) {
  assert(covering.groups().size() <= 2);
  const std::int64_t n = covering.agents();
  const std::size_t long_group = covering.groups().size() - 1;
  const std::int64_t x = covering.groups().front().frequency;
  const std::int64_t y = covering.groups().back().frequency;
  std::int64_t long_left = covering.groups().back().count;
  std::int64_t short_left = n - long_left;

  const Reservation reservation(run.memory(), 4.25 * static_cast<double>(n), "The greedy method");
  run.progress().begin(Phase::placing_agents, static_cast<double>(n));
  std::optional<reductions::ScheduleBuilder> builder;
  if (run.wants_witness()) builder.emplace(covering, run.poll());
  ProgressPoll poll(run);
  std::deque<std::int32_t> free_slots;
  std::int64_t next_slot = 2 * n - 1;  // slots count from 0
  for (std::int64_t first = n - 1; first >= 0; --first) {
    for (; next_slot >= n && next_slot - first >= x; --next_slot) {
      free_slots.push_back(static_cast<std::int32_t>(next_slot));
      poll.step();
    }
    const bool is_long = long_left > 0 && !free_slots.empty() && free_slots.front() - first >= y;
    if (!is_long && (short_left == 0 || free_slots.empty())) {
      return CoveringOutcome::no(
          "With the later slots filled in the best possible way, no agent is left that can "
          "start in slot " +
          std::to_string(first + 1) + " and return in time.");
    }
    const std::int32_t second = is_long ? free_slots.front() : free_slots.back();
    is_long ? free_slots.pop_front() : free_slots.pop_back();
    --(is_long ? long_left : short_left);
    if (builder)
      builder->place(is_long ? long_group : 0, static_cast<std::size_t>(first),
                     static_cast<std::size_t>(second));
    poll.step(2, 1);
  }
  return CoveringOutcome::yes(builder ? std::move(*builder).finish() : Schedule{});
}

}  // namespace pinmatch::engine
