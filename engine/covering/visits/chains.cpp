#include "engine/covering/visits/chains.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

#include "engine/runtime/progress_poll.hpp"
#include "problems/agents.hpp"

namespace pinmatch::engine {

Chains::Chains(const Covering& covering)
    : agents(static_cast<std::size_t>(covering.agents())),
      visits(static_cast<std::size_t>(covering.visits())),
      slots(agents * visits) {
  std::size_t seen = 0;
  for (const auto [frequency, count] : covering.groups()) {
    seen += static_cast<std::size_t>(count);
    if (visits == 1 || static_cast<std::size_t>(frequency) <= seen) {
      groups.assign(1, {seen, seen});
    } else {
      assert((visits - 1) * static_cast<std::size_t>(frequency) < slots);  // by the prefix bound
      groups.push_back({static_cast<std::size_t>(frequency), static_cast<std::size_t>(count)});
    }
  }
}

void Chains::price_chains(const Group& group, std::span<const Price> prices, Price* table) const {
  const std::size_t choices = width(group);
  for (std::size_t visit = visits; visit-- > 0;) {
    const Price* own = &prices[visit * group.frequency];
    Price* row = table + visit * choices;
    Price least = std::numeric_limits<Price>::max();
    if (visit + 1 == visits) {
      for (std::size_t x = choices; x-- > 0;) row[x] = least = std::min(least, own[x]);
    } else {
      for (std::size_t x = choices; x-- > 0;) row[x] = least = std::min(least, own[x] + row[choices + x]);
    }
  }
}

Schedule Chains::schedule_of(const Word& word, const Covering& covering, Run& run) const {
  const std::vector<std::int32_t> numbers = problems::agents_by_frequency(covering, run.poll());
  std::vector<std::size_t> begins{0};
  for (const Group& group : groups) begins.push_back(begins.back() + group.count);
  std::vector<std::size_t> next = begins;
  Schedule schedule;
  schedule.reserve(slots);
  ProgressPoll poll(run);
  for (const std::uint32_t group : word) {
    poll.step();
    schedule.push_back(numbers[next[group]++]);
    if (next[group] == begins[group + 1]) next[group] = begins[group];
  }
  return schedule;
}

}  // namespace pinmatch::engine
