// Covering with any number of visits, from the definitions: every agent by name, and no bounds.
#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "pinmatch/covering.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {

// For each agent its wait, and then for each its visits so far.
using AgentStates = Numbers;

inline AgentStates after_visit(AgentStates state, std::size_t agent, std::int64_t gap,
                               std::int64_t most_counted) {
  const std::size_t n = state.size() / 2;
  state[agent] = gap;
  for (std::size_t other = 0; other < n; ++other) state[other] = std::max<std::int64_t>(0, state[other] - 1);
  state[n + agent] = std::min(state[n + agent] + 1, most_counted);
  return state;
}

inline bool has_schedule(const Numbers& frequencies, std::int64_t visits) {
  const std::size_t n = frequencies.size();
  std::set<AgentStates> seen;
  const std::function<bool(const AgentStates&, std::int64_t)> fills = [&](const AgentStates& state,
                                                                          std::int64_t slots) {
    if (slots == 0) return true;
    if (!seen.insert(state).second) return false;
    for (std::size_t agent = n; agent-- > 0;) {
      if (state[agent] == 0 && state[n + agent] < visits &&
          fills(after_visit(state, agent, frequencies[agent], visits), slots - 1))
        return true;
    }
    return false;
  };
  return fills(AgentStates(2 * n), visits * std::ssize(frequencies));
}

// Whether a path from the start comes back to one of its own states.
inline bool has_endless_schedule(const Numbers& early, const Numbers& later, std::int64_t switch_after) {
  const std::size_t n = early.size();
  std::map<AgentStates, bool> is_on_path;
  const std::function<bool(const AgentStates&)> loops = [&](const AgentStates& state) {
    const auto [entry, is_new] = is_on_path.emplace(state, true);
    if (!is_new) return entry->second;
    for (std::size_t agent = 0; agent < n; ++agent) {
      const std::int64_t gap = state[n + agent] + 1 < switch_after ? early[agent] : later[agent];
      if (state[agent] == 0 && loops(after_visit(state, agent, gap, switch_after - 1))) return true;
    }
    return entry->second = false;
  };
  return loops(AgentStates(2 * n));
}

inline bool has_endless_schedule(const Numbers& frequencies) {
  return has_endless_schedule(frequencies, frequencies, 1);
}

// The gap rule, on the slots as they are written.
inline bool keeps_gaps(const Schedule& slots, const Numbers& early, const Numbers& later,
                       std::int64_t switch_after) {
  std::map<std::size_t, std::vector<std::int64_t>> own_slots;
  std::int64_t slot = 0;
  for (const std::int32_t number : slots) {
    const auto agent = static_cast<std::size_t>(number - 1);
    std::vector<std::int64_t>& own = own_slots[agent];
    if (!own.empty() && slot - own.back() < (std::ssize(own) < switch_after ? early : later).at(agent))
      return false;
    own.push_back(slot++);
  }
  return true;
}

inline Schedule unrolled(Schedule prefix, const Schedule& cycle, std::int64_t periods) {
  for (; periods > 0; --periods) prefix.insert(prefix.end(), cycle.begin(), cycle.end());
  return prefix;
}

inline Numbers random_numbers(std::mt19937_64& random, std::int64_t size, std::int64_t least,
                              std::int64_t most) {
  Numbers numbers(static_cast<std::size_t>(size));
  for (std::int64_t& number : numbers) number = uniform(random, least, most);
  return numbers;
}

inline Covering with_visits(Covering covering, std::int64_t visits) {
  covering.set_visits(visits);
  return covering;
}

inline Covering with_switch(const Numbers& early, const Numbers& later, std::int64_t switch_after) {
  Covering covering(early);
  covering.set_switch(switch_after, Covering(later));
  return covering;
}

// 2, 3, 5, ..., 2^last + 1
inline Numbers powers_plus_one(int last) {
  Numbers numbers;
  for (int i = 0; i <= last; ++i) numbers.push_back((std::int64_t{1} << i) + 1);
  return numbers;
}

}  // namespace pinmatch::test
