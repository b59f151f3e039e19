#include "engine/covering/forever/rotations.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "engine/runtime/progress_poll.hpp"
#include "problems/limits.hpp"
#include "problems/poll.hpp"

namespace pinmatch::engine {
namespace {

// Zero stays zero in products and least common multiples.
std::uint64_t or_zero(std::uint64_t period) { return period <= problems::max_slots ? period : 0; }

std::map<Rotations::Member, std::vector<std::uint32_t>> slots_by_member(
    std::span<const Rotations::Member> cycle) {
  std::map<Rotations::Member, std::vector<std::uint32_t>> slots;
  for (std::uint32_t slot = 0; slot < cycle.size(); ++slot) slots[cycle[slot]].push_back(slot);
  return slots;
}

}  // namespace

Rotations::Member Rotations::form(std::span<const Member> members, const problems::Poll& poll) {
  if (members.size() == 1) return members.front();
  std::uint64_t period = 1;
  problems::for_each_index(members.size(), poll, [&](std::size_t i) {
    if (members[i] >= agents_) period = or_zero(std::lcm(period, period_of(members[i])));
  });
  periods_.push_back(static_cast<std::uint32_t>(or_zero(period * members.size())));
  members_.insert(members_.end(), members.begin(), members.end());
  begins_.push_back(static_cast<std::uint32_t>(members_.size()));
  return static_cast<Member>(agents_ + periods_.size() - 1);
}

std::vector<Rotations::Member> Rotations::form_cycle(const std::vector<std::vector<Member>>& rotations,
                                                     std::vector<std::uint32_t> cycle,
                                                     const problems::Poll& poll) {
  std::vector<Member> formed;
  formed.reserve(rotations.size());
  for (const std::vector<Member>& rotation : rotations) formed.push_back(form(rotation, poll));
  for (std::uint32_t& rotation : cycle) rotation = formed[rotation];
  return cycle;
}

double Rotations::period(std::span<const Member> cycle) const {
  std::uint64_t passes = 1;
  for (const auto& [member, own] : slots_by_member(cycle))
    passes = or_zero(std::lcm(passes, period_of(member) / std::gcd(period_of(member), own.size())));
  const std::uint64_t slots = or_zero(passes * cycle.size());
  return slots == 0 ? HUGE_VAL : static_cast<double>(slots);
}

// If a rotation has every s-th turn of a member of the cycle, each of its m members has every (m s)-th turn.
// So each agent's turns are an arithmetic progression.
Schedule Rotations::unroll(std::span<const Member> cycle, std::span<const std::int32_t> numbers,
                           Run& run) const {
  const double slots = period(cycle);
  run.memory().require_bytes(4 * slots, "The cycle");
  Schedule schedule = problems::filled<std::int32_t>(static_cast<std::size_t>(slots), run.poll());
  ProgressPoll poll(run);
  for (const auto& [top, own] : slots_by_member(cycle)) {
    const std::vector<std::uint32_t>& offsets = own;
    const auto each_pass = static_cast<std::uint32_t>(offsets.size());
    const auto turns = static_cast<std::uint32_t>(schedule.size() / cycle.size()) * each_pass;
    const auto give = [&](const auto& self, Member member, std::uint32_t first,
                          std::uint32_t stride) -> void {
      if (member >= agents_) {
        const std::uint32_t begin = begins_[member - agents_];
        const std::uint32_t size = begins_[member - agents_ + 1] - begin;
        for (std::uint32_t i = 0; i < size; ++i)
          self(self, members_[begin + i], first + i * stride, size * stride);
        return;
      }
      for (std::uint32_t turn = first; turn < turns; turn += stride) {
        schedule[turn / each_pass * cycle.size() + offsets[turn % each_pass]] = numbers[member];
        poll.step(8);
      }
    };
    give(give, top, 0, 1);
  }
  return schedule;
}

}  // namespace pinmatch::engine
