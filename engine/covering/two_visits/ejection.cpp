#include "engine/covering/two_visits/ejection.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <type_traits>

#include "problems/poll.hpp"

namespace pinmatch::engine {

using reductions::Depth;
using reductions::Group;
using reductions::Pair;

namespace {

// Tuning; `scripts/bench solvers reach` shows the effect.
constexpr std::uint64_t idle_moves_per_agent = 1;  // by then the free slots have been in most places
constexpr int slots_freed_when_stuck = 2;          // with their partners: enough to leave a local optimum
constexpr std::uint32_t stuck_radius =
    20;                                 // they are this near to a free slot, so that finished blocks stay so
constexpr double height_per_cut = 1.5;  // in bits, for a cut without room
constexpr double half_height_room = 8;  // a cut with this much room counts half

// Tuning for a smooth guide; `scripts/bench reach` shows the effect.
constexpr int groups_drawn_per_slot = 3;
constexpr std::int64_t most_shares_of_slack = 16;  // for a pair of the sweep; the pairs to come share alike
constexpr double tolerated_share = 0.5;  // of the spare slack, which a move may spend to reach a free slot
constexpr unsigned least_discount_bins = 16384;
constexpr float discount_per_sweep = 2;  // in bits, for as many moves from a bin as it has depths

}  // namespace

Ejection::Ejection(const reductions::Pairing& pairing, std::uint64_t seed, float discount, Attempt& attempt)
    : pairing_(&pairing),
      attempt_(&attempt),
      random_(seed),
      discount_(discount),
      uses_(problems::filled<Use>(2 * std::size_t{pairing.agents}, [&] { attempt.spend(1U << 16U); },
                                  {none, 0})),
      left_(pairing.counts),
      free_bits_(uses_.size() / 64 + 1, ~std::uint64_t{0}),
      slack_(pairing.slack) {
  free_.reserve(uses_.size());
  waiting_.reserve(pairing.agents);
}

void Ejection::grant(std::span<const Pair> placed) {
  // From the deepest down, each wish gets the least free slot that is deep enough.
  std::vector<std::pair<Depth, std::uint32_t>> wishes;
  wishes.reserve(2 * placed.size());
  for (std::uint32_t i = 0; i < placed.size(); ++i) {
    wishes.emplace_back(placed[i].x, i);
    wishes.emplace_back(placed[i].y, i);
  }
  std::sort(wishes.rbegin(), wishes.rend());
  std::vector<Slot> granted(placed.size(), none);
  auto offered = static_cast<Slot>(uses_.size());
  for (const auto& [depth, i] : wishes) {
    while (offered > 2 * depth) free_.push_back(--offered);
    if (free_.empty()) continue;
    const Slot slot = free_.back();
    free_.pop_back();
    const Slot other = std::exchange(granted[i], slot);
    if (other == none) continue;
    join(placed[i].group, slot, other);
    --left_[placed[i].group];
  }
  free_.clear();
}

// From the deepest slot down, each that is still free draws a group by the guide, and takes a partner if one
// is free. Each group's partners follow each other in memory, which makes this several times as fast as the
// moves. It places most agents.
void Ejection::sweep(const SmoothGuide& guide) {
  std::vector<double> sums(pairing_->groups());
  for (auto slot = static_cast<Slot>(uses_.size()); slot-- > 0;) {
    const Depth depth = slot / 2;
    if (slot + 1 == uses_.size() || (slot + 1) % (2U << bin_bits_) == 0) {
      double sum = 0;
      for (Group group = 0; group < pairing_->groups(); ++group) {
        const Depth least = pairing_->partner(group, depth);
        if (least <= depth)
          sum += pairing_->counts[group] * weight_of(std::max(0.0, guide.price(group, depth, least)));
        sums[group] = sum;
      }
      attempt_->spend(4 * sums.size() + (2U << bin_bits_));
    }
    for (int tried = 0; tried < groups_drawn_per_slot && uses_[slot].partner == none; ++tried) {
      const auto group = static_cast<Group>(
          std::lower_bound(sums.begin(), sums.end(), random_.fraction() * sums.back()) - sums.begin());
      const Slot least = 2 * pairing_->partner(group, depth);
      if (left_[group] == 0 || least >= slot) continue;
      const Slot partner = first_free(least, std::min(slot, 2 * guide.draw_partner(least / 2, random_) + 2));
      const std::int64_t most_excess =
          std::min(slack_, 1 + (slack_ - 1) / (depth + 1) * most_shares_of_slack);
      if (partner == none || excess(group, slot, partner) > most_excess) continue;
      join(group, slot, partner);
      --left_[group];
    }
  }
}

void Ejection::list_the_rest() {
  problems::for_each_index(
      uses_.size(), [&] { attempt_->spend(1U << 16U); },
      [&](std::size_t slot) {
        if (uses_[slot].partner != none) return;
        uses_[slot].group_or_rank = static_cast<std::uint32_t>(free_.size());
        free_.push_back(static_cast<Slot>(slot));
      });
  for (Group group = 0; group < left_.size(); ++group) waiting_.insert(waiting_.end(), left_[group], group);
  discounts_.resize(((pairing_->agents - 1) >> bin_bits_) + 1);
}

// Where the prefix bound leaves little room, few pairs straddle the cut, and the agents that wait on its two
// sides seldom meet. Yet each may need the other's slots. So each such cut makes the groups beyond it dearer
// to place, and the agents that wait drift outwards until they do meet.
void Ejection::set_heights() {
  std::int64_t room = pairing_->slack;
  std::int64_t inside = 0;
  double height = 0;
  heights_.reserve(pairing_->groups());
  for (Group group = 0; group < pairing_->groups(); ++group) {
    heights_.push_back(static_cast<float>(height));
    const std::int64_t count = pairing_->counts[group];
    room -= count * (2 * inside + count - 1 - pairing_->needs[group]);
    inside += count;
    const double width = static_cast<double>(room) / half_height_room;
    height += height_per_cut / (1 + width * width);
  }
}

void Ejection::unsettle() {
  for (int i = 0; i < slots_freed_when_stuck; ++i) {
    const Slot centre = free_[random_.below(free_.size())];
    const Slot first = centre - std::min(centre, stuck_radius);
    remove(first + random_.below(std::min(centre + stuck_radius + 1, 2 * pairing_->agents) - first));
  }
}

// None if there is none before the end.
Ejection::Slot Ejection::first_free(Slot begin, Slot end) const {
  for (; begin < end; begin = (begin | 63U) + 1) {
    const std::uint64_t bits = free_bits_[begin / 64] >> begin % 64;
    if (bits == 0) continue;
    begin += static_cast<Slot>(std::countr_zero(bits));
    break;
  }
  return begin < end ? begin : none;
}

void Ejection::join(Group group, Slot a, Slot b) {
  assert(a != b && uses_[a].partner == none && uses_[b].partner == none);
  uses_[a] = {b, group};
  uses_[b] = {a, group};
  mark(a);
  mark(b);
  slack_ -= excess(group, a, b);
}

std::int64_t Ejection::excess(Group group, Slot a, Slot b) const {
  return std::int64_t{a / 2} + b / 2 - pairing_->needs[group];
}

void Ejection::place(std::size_t waiting_rank, Slot a, Slot b) {
  const Group group = waiting_[waiting_rank];
  waiting_[waiting_rank] = waiting_.back();
  waiting_.pop_back();
  for (const Slot slot : {a, b}) {
    const std::uint32_t rank = uses_[slot].group_or_rank;
    uses_[free_[rank] = free_.back()].group_or_rank = rank;
    free_.pop_back();
  }
  join(group, a, b);
}

void Ejection::remove(Slot slot) {
  const auto [partner, group] = uses_[slot];
  if (partner == none) return;
  waiting_.push_back(group);
  slack_ += excess(group, slot, partner);
  for (const Slot each : {slot, partner}) {
    uses_[each] = {none, static_cast<std::uint32_t>(free_.size())};
    free_.push_back(each);
    mark(each);
  }
}

// Returns whether one more agent is placed.
template <class AnyGuide>
bool Ejection::move(const AnyGuide& guide, Choice choice) {
  assert(free_.size() == 2 * waiting_.size());
  const auto [rank, waiting_rank] = choice;
  if (rank >= free_.size() || waiting_rank >= waiting_.size()) return false;
  const Slot slot = free_[rank];
  const Group group = waiting_[waiting_rank];
  discounts_[slot / 2 >> bin_bits_] += discount_;
  const Depth least = pairing_->partner(group, slot / 2);
  if (least >= pairing_->agents) return false;

  Slot partner =
      tolerance_ == 0 ? none : first_free(2 * least, std::min(2 * least + tolerance_, 2 * pairing_->agents));
  if (partner == none || partner == slot) partner = 2 * guide.draw_partner(least, random_) + random_.below(2);
  if (partner == slot || (uses_[partner ^ 1U].partner == none && (partner ^ 1U) != slot)) partner ^= 1U;
  const auto [ejected, ejected_group] = uses_[partner];
  const std::int64_t slack = slack_ - excess(group, slot, partner);
  if (ejected == none) {
    if (slack >= 0) place(waiting_rank, slot, partner);
    return slack >= 0;
  }

  const auto price = [&](Group of, Depth depth) {
    return guide.price(of, depth, pairing_->partner(of, depth)) - discounts_[depth >> bin_bits_] +
           heights_[of];
  };
  const std::int64_t regained = excess(ejected_group, partner, ejected);
  if (slack + regained < 0 ||
      price(group, slot / 2) - price(ejected_group, ejected / 2) > random_.exponential())
    return false;
  slack_ = slack + regained;
  uses_[slot] = {partner, group};
  uses_[partner] = {slot, group};
  uses_[ejected] = {none, rank};
  free_[rank] = ejected;
  mark(slot);
  mark(ejected);
  waiting_[waiting_rank] = ejected_group;
  return false;
}

template <class AnyGuide>
bool Ejection::walk(const AnyGuide& guide) {
  constexpr bool is_large = std::is_same_v<AnyGuide, SmoothGuide>;
  std::array<Choice, 16> choices{};
  list_the_rest();
  set_heights();
  const std::uint64_t patience = idle_moves_per_agent * pairing_->agents;

  for (std::uint64_t idle_moves = 0; waiting_.size() > 1 && attempt_->may_go_on();) {
    attempt_->spend(choices.size() * steps_per_move);
    for (Choice& choice : choices) choice = {random_.below(free_.size()), random_.below(waiting_.size())};
    if constexpr (is_large) {
      // The moves are chosen ahead, so that their cache misses overlap.
      for (const auto [rank, waiting_rank] : choices) {
        const Depth least =
            std::min(pairing_->partner(waiting_[waiting_rank], free_[rank] / 2), pairing_->agents - 1);
        __builtin_prefetch(&uses_[free_[rank]]);
        __builtin_prefetch(&uses_[2 * std::size_t{least}]);
      }
      const auto waiting = static_cast<double>(waiting_.size());
      const double spare = static_cast<double>(slack_) - guide.mean_excess() * waiting;
      tolerance_ =
          2 * static_cast<Slot>(std::clamp<double>(tolerated_share * spare / waiting, 0, pairing_->agents));
    }
    for (const Choice choice : choices) idle_moves = move(guide, choice) ? 0 : idle_moves + 1;
    if (idle_moves <= patience || free_.empty()) continue;
    unsettle();
    idle_moves = 0;
  }
  // The slack that is left is by how much the last two slots exceed the last agent's need.
  if (waiting_.size() == 1 && slack_ >= 0) place(0, free_[0], free_[1]);
  return waiting_.empty();
}

bool Ejection::search(const Guide& guide, std::span<const Pair> placed) {
  grant(placed);
  return walk(guide);
}

bool Ejection::search(const SmoothGuide& guide) {
  bin_bits_ = guide.bin_bits();
  sweep(guide);
  bin_bits_ = static_cast<unsigned>(std::bit_width(pairing_->agents / least_discount_bins / 2));
  discount_ = discount_per_sweep / static_cast<float>(1U << bin_bits_);
  return walk(guide);
}

std::vector<Pair> Ejection::pairs() const {
  std::vector<Pair> pairs;
  pairs.reserve(pairing_->agents);
  for (Slot slot = 0; slot < uses_.size(); ++slot) {
    const auto [partner, group] = uses_[slot];
    if (partner < slot) pairs.push_back({group, partner / 2, slot / 2});
  }
  return pairs;
}

}  // namespace pinmatch::engine
