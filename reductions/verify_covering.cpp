// The definitions, checked literally. Nothing here is shared with a solver.
#include <algorithm>
#include <string>

#include "pinmatch/covering.hpp"
#include "reductions/wide.hpp"

namespace pinmatch {

using reductions::to_text;
using reductions::Wide;
using std::to_string;

Verification verify(const Covering& covering, const Schedule& schedule) {
  const auto agents = static_cast<std::size_t>(covering.agents());
  if (schedule.size() != 2 * agents) {
    return {"the schedule has length " + to_string(schedule.size()) +
            ", but two visits for each agent make " + to_string(2 * agents)};
  }
  // With 2n slots and no agent in three of them, every agent has exactly two.
  struct Visits {
    std::int32_t first = 0;
    std::int32_t second = 0;
  };
  std::vector<Visits> visits(agents);
  std::int32_t slot = 0;
  for (const std::int32_t agent : schedule) {
    ++slot;
    if (agent < 1 || agent > covering.agents()) {
      return {"slot " + to_string(slot) + " holds agent " + to_string(agent) + ", but the agents are 1 to " +
              to_string(agents)};
    }
    Visits& own = visits[static_cast<std::size_t>(agent - 1)];
    if (own.second != 0)
      return {"agent " + to_string(agent) + " has a third visit, in slot " + to_string(slot)};
    (own.first == 0 ? own.first : own.second) = slot;
  }
  std::size_t agent = 0;
  for (const Covering::Group& run : covering.runs()) {
    for (std::int64_t copy = 0; copy < run.count; ++copy) {
      const auto [first, second] = visits[agent++];
      if (second - first >= run.frequency) continue;
      return {"agent " + to_string(agent) + " has slots " + to_string(first) + " and " + to_string(second) +
              ", " + to_string(second - first) + " apart, but its frequency is " + to_string(run.frequency)};
    }
  }
  return {};
}

Verification verify(const Covering& covering, const Certificate& certificate) {
  const std::int64_t n = covering.agents();
  const std::int64_t j = certificate.agents;
  if (j < 1 || j > n) return {"the certificate takes " + to_string(j) + " agents out of " + to_string(n)};
  Wide needed = 0;
  std::int64_t left = j;
  for (auto group = covering.groups().rbegin(); left > 0; ++group) {
    const std::int64_t taken = std::min(left, group->count);
    needed += Wide{group->frequency} * taken;
    left -= taken;
  }
  const std::int64_t available = j * (2 * n - j);
  if (needed > available) return {};
  return {"the certificate proves nothing: for j = " + to_string(j) + " the largest frequencies sum to " +
          to_text(needed) + ", which does not exceed j(2n - j) = " + to_string(available)};
}

}  // namespace pinmatch
