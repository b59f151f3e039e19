#include "engine/forever/teams.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "engine/answer.hpp"

namespace pinmatch::engine {
namespace {

// Zero stays zero in products and least common multiples.
std::uint64_t or_zero(std::uint64_t period) { return period <= max_slots ? period : 0; }

}  // namespace

Teams::Member Teams::form(std::span<const Member> members) {
  if (members.size() == 1) return members.front();
  std::uint64_t period = 1;
  for (const Member member : members) period = or_zero(std::lcm(period, period_of(member)));
  periods_.push_back(static_cast<std::uint32_t>(or_zero(period * members.size())));
  members_.insert(members_.end(), members.begin(), members.end());
  begins_.push_back(static_cast<std::uint32_t>(members_.size()));
  return static_cast<Member>(agents_ + periods_.size() - 1);
}

double Teams::period(std::span<const Member> cycle) const {
  std::map<Member, std::uint64_t> turns;
  for (const Member member : cycle) ++turns[member];
  std::uint64_t passes = 1;
  for (const auto& [member, count] : turns)
    passes = or_zero(std::lcm(passes, period_of(member) / std::gcd(period_of(member), count)));
  const std::uint64_t slots = or_zero(passes * cycle.size());
  return slots == 0 ? HUGE_VAL : static_cast<double>(slots);
}

Schedule Teams::unroll(std::span<const Member> cycle, std::span<const std::int32_t> numbers, Run& run) const {
  const auto slots = static_cast<std::size_t>(period(cycle));
  run.require_bytes(4 * static_cast<double>(slots + begins_.size()), "The cycle");
  Schedule schedule;
  schedule.reserve(slots);
  std::vector<std::uint32_t> next = begins_;
  Pulse pulse(run);
  while (schedule.size() < slots) {
    for (Member member : cycle) {
      while (member >= agents_) {
        const std::size_t team = member - agents_;
        member = members_[next[team]++];
        if (next[team] == begins_[team + 1]) next[team] = begins_[team];
      }
      schedule.push_back(numbers[member]);
      pulse.step(8);
    }
  }
  return schedule;
}

}  // namespace pinmatch::engine
