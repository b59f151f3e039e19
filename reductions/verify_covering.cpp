// The definitions, checked literally. Nothing here is shared with a solver.
#include <algorithm>
#include <numeric>
#include <string>

#include "pinmatch/covering.hpp"
#include "reductions/wide.hpp"

namespace pinmatch {

using reductions::to_text;
using reductions::Wide;
using std::to_string;

namespace {

Verification verify_prefix(const Covering& covering, const Certificate& certificate) {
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

// No sum overflows: there are fewer than 2^28 terms below 2^63.
Verification verify_dual(const Covering& covering, const Certificate& certificate) {
  const auto n = static_cast<std::size_t>(covering.agents());
  const std::vector<Covering::Group>& groups = covering.groups();
  const auto& [kind, agents, frequency, first, second] = certificate;
  if (frequency.size() != groups.size() || first.size() != n || second.size() != n) {
    return {"the certificate prices " + to_string(frequency.size()) + " frequencies, " +
            to_string(first.size()) + " first slots and " + to_string(second.size()) +
            " second slots, but there are " + to_string(groups.size()) + ", " + to_string(n) + " and " +
            to_string(n)};
  }
  std::vector<std::uint32_t> cheapest_from(n, static_cast<std::uint32_t>(n - 1));
  for (auto c = static_cast<std::uint32_t>(n - 1); c-- > 0;)
    cheapest_from[c] = second[c] <= second[cheapest_from[c + 1]] ? c : cheapest_from[c + 1];

  Wide needed = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    needed += Wide{frequency[i]} * groups[i].count;
    const auto gap = static_cast<std::size_t>(groups[i].frequency);
    for (std::size_t b = 0; b < n && b + gap < 2 * n; ++b) {
      const std::size_t c = cheapest_from[std::max(b + gap, n) - n];
      if (Wide{first[b]} + second[c] >= frequency[i]) continue;
      return {"slots " + to_string(b + 1) + " and " + to_string(n + c + 1) + " suit frequency " +
              to_string(gap) + ", but they cost " + to_text(Wide{first[b]} + second[c]) +
              ", less than its price " + to_string(frequency[i])};
    }
  }
  const Wide available =
      std::accumulate(second.begin(), second.end(), std::accumulate(first.begin(), first.end(), Wide{0}));
  if (needed > available) return {};
  return {"the certificate proves nothing: the agents need " + to_text(needed) +
          ", which does not exceed the slots' " + to_text(available)};
}

}  // namespace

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
  return certificate.kind == Certificate::Kind::dual ? verify_dual(covering, certificate)
                                                     : verify_prefix(covering, certificate);
}

}  // namespace pinmatch
