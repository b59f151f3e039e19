#include "engine/covering/two_visits/small_search.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace pinmatch::engine {
namespace {

unsigned lowest_bit(std::uint64_t bits) { return static_cast<unsigned>(std::countr_zero(bits)); }
unsigned highest_bit(std::uint64_t bits) { return 63 - static_cast<unsigned>(std::countl_zero(bits)); }
std::uint64_t bit_at(unsigned place) { return std::uint64_t{1} << place; }

}  // namespace

template <bool IsTight>
inline unsigned SmallSearch::choose_slot(Slots firsts, Slots seconds, std::uint32_t waiting,
                                         unsigned slack) const {
  // Where an agent can be ready, and where it can start to wait, without wasting more than the slack.
  Slots ready = seconds;
  Slots start = firsts;
  for (unsigned reach = 1; !IsTight && reach <= std::min(slack, 63U);) {
    const unsigned more = std::min(reach, slack + 1 - reach);
    ready |= ready >> more;
    start |= start << more;
    reach += more;
  }
  Slots once = 0;
  Slots twice = 0;
  for (std::uint32_t left = waiting; left != 0; left &= left - 1) {
    const unsigned frequency = frequencies_[lowest_bit(left)];
    const Slots usable = (firsts & ready >> frequency) | (seconds & start << frequency);
    if (usable == 0) return no_slot;
    twice |= once & usable;
    once |= usable;
  }
  if (once != (firsts | seconds)) return no_slot;

  const bool first_is_outer = lowest_bit(firsts) + highest_bit(seconds) < 2 * agents_;
  return once != twice    ? lowest_bit(once ^ twice)
         : first_is_outer ? lowest_bit(firsts)
                          : highest_bit(seconds);
}

template <bool IsTight>
bool SmallSearch::extend(Slots firsts, Slots seconds, std::uint32_t waiting, unsigned slack,
                         Placement* next) {
  if (firsts == 0) return true;
  if (--steps_ < 0) return false;
  const unsigned slot = choose_slot<IsTight>(firsts, seconds, waiting, slack);
  if (slot == no_slot) return false;
  const bool is_first = slot < agents_;
  Slots tried = 0;
  for (std::uint32_t left = waiting; left != 0;) {
    const unsigned group = highest_bit(left);
    const unsigned frequency = frequencies_[group];
    left ^= 1U << group;
    // These have the partners by their distance beyond the frequency, upwards from bit 0 or downwards from
    // bit 63.
    const Slots beyond = is_first ? seconds >> slot >> frequency : firsts << (63 - slot) << frequency;
    const unsigned excess =
        IsTight ? 0 : static_cast<unsigned>(is_first ? std::countr_zero(beyond) : std::countl_zero(beyond));
    if (IsTight ? (beyond & bit_at(is_first ? 0 : 63)) == 0 : beyond == 0 || excess > slack) continue;
    const unsigned partner = is_first ? slot + frequency + excess : slot - frequency - excess;
    if ((tried & bit_at(partner)) != 0) continue;
    tried |= bit_at(partner);
    const auto [first, second] = std::minmax(slot, partner);
    *next = {static_cast<std::uint8_t>(group), static_cast<std::uint8_t>(first),
             static_cast<std::uint8_t>(second)};
    const std::uint32_t still_waiting = --counts_[group] == 0 ? waiting ^ 1U << group : waiting;
    if (extend<IsTight>(firsts ^ bit_at(first), seconds ^ bit_at(second), still_waiting, slack - excess,
                        next + 1))
      return true;
    ++counts_[group];
  }
  return false;
}

Answer SmallSearch::solve(std::span<const Covering::Group> groups, std::int64_t steps) {
  assert(groups.size() <= max_agents && std::is_sorted(groups.begin(), groups.end(), [](auto a, auto b) {
           return a.frequency < b.frequency;
         }));
  agents_ = 0;
  unsigned needed = 0;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    frequencies_[group] = static_cast<std::uint8_t>(groups[group].frequency);
    counts_[group] = static_cast<std::uint8_t>(groups[group].count);
    agents_ += counts_[group];
    needed += unsigned{counts_[group]} * frequencies_[group];
  }
  assert(agents_ <= max_agents && needed <= agents_ * agents_);
  steps_ = steps;
  const Slots firsts = bit_at(agents_) - 1;
  const auto waiting = static_cast<std::uint32_t>(bit_at(static_cast<unsigned>(groups.size())) - 1);
  const unsigned slack = agents_ * agents_ - needed;
  const bool found = slack == 0
                         ? extend<true>(firsts, firsts << agents_, waiting, 0, placements_.data())
                         : extend<false>(firsts, firsts << agents_, waiting, slack, placements_.data());
  return found ? Answer::yes : steps_ < 0 ? Answer::unknown : Answer::no;
}

}  // namespace pinmatch::engine
