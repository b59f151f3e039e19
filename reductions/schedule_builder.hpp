// Gives the pairs of slots that a solver has found for each frequency the user's agent numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "problems/agents.hpp"

namespace pinmatch::reductions {

class ScheduleBuilder {
 public:
  explicit ScheduleBuilder(const Covering& covering, const problems::Poll& poll = {})
      : agents_(problems::agents_by_frequency(covering, poll)),
        next_(problems::group_starts(covering)),
        schedule_(problems::filled<std::int32_t>(2 * agents_.size(), poll)) {}

  // Gives two slots, counted from 0, to the next agent of Covering::groups()[group].
  void place(std::size_t group, std::size_t first_slot, std::size_t second_slot) {
    schedule_.at(first_slot) = schedule_.at(second_slot) = agents_.at(next_[group]++);
  }

  Schedule finish() && { return std::move(schedule_); }

 private:
  std::vector<std::int32_t> agents_;  // by group, then by number
  std::vector<std::size_t> next_;     // for each group, an index into agents_
  Schedule schedule_;
};

}  // namespace pinmatch::reductions
