#include "engine/covering/two_visits/ejection.hpp"

#include <algorithm>
#include <cassert>

namespace pinmatch::engine {

using reductions::Depth;
using reductions::Group;
using reductions::Pair;

namespace {

// Tuning; `scripts/bench solvers` shows the effect, most of all on the family with many frequencies.
constexpr float discount_per_miss = 0.008F;  // in bits: 125 moves that pick a free slot double its weight
constexpr std::uint64_t idle_moves_per_agent = 5;  // by then the free slots have been everywhere
constexpr int slots_freed_when_stuck = 2;          // with their partners: enough to leave a local optimum

}  // namespace

Ejection::Ejection(const reductions::Pairing& pairing, Run& run)
    : pairing_(&pairing),
      poll_(run),
      random_(run.options().seed),
      uses_(2 * std::size_t{pairing.agents}),
      discounts_(pairing.agents) {
  free_.reserve(uses_.size());
  waiting_.reserve(pairing.agents);
  restart({});
}

void Ejection::restart(std::span<const Pair> placed) {
  std::fill(uses_.begin(), uses_.end(), Use{none, 0});
  std::fill(discounts_.begin(), discounts_.end(), 0);
  std::vector<std::uint32_t> left = pairing_->counts;
  slack_ = pairing_->slack;
  idle_moves_ = 0;
  // From the deepest down, each wish gets the least free slot that is deep enough.
  std::vector<std::pair<Depth, std::uint32_t>> wishes;
  wishes.reserve(2 * placed.size());
  for (std::uint32_t i = 0; i < placed.size(); ++i) {
    wishes.emplace_back(placed[i].x, i);
    wishes.emplace_back(placed[i].y, i);
  }
  std::sort(wishes.rbegin(), wishes.rend());
  std::vector<Slot> granted(placed.size(), none);
  free_.clear();
  auto offered = static_cast<Slot>(uses_.size());
  for (const auto& [depth, i] : wishes) {
    while (offered > 2 * depth) free_.push_back(--offered);
    if (free_.empty()) continue;
    const Slot slot = free_.back();
    free_.pop_back();
    const Slot other = std::exchange(granted[i], slot);
    if (other == none) continue;
    uses_[slot] = {other, placed[i].group};
    uses_[other] = {slot, placed[i].group};
    slack_ -= excess(placed[i].group, slot, other);
    --left[placed[i].group];
  }
  free_.clear();
  for (Slot slot = 0; slot < uses_.size(); ++slot) {
    if (uses_[slot].partner != none) continue;
    uses_[slot].group_or_rank = static_cast<std::uint32_t>(free_.size());
    free_.push_back(slot);
  }
  waiting_.clear();
  for (Group group = 0; group < left.size(); ++group) waiting_.insert(waiting_.end(), left[group], group);
}

std::int64_t Ejection::excess(Group group, Slot a, Slot b) const {
  return std::int64_t{a / 2} + b / 2 - pairing_->needs[group];
}

void Ejection::place(std::size_t waiting_rank, Slot a, Slot b) {
  assert(a != b && uses_[a].partner == none && uses_[b].partner == none);
  const Group group = waiting_[waiting_rank];
  waiting_[waiting_rank] = waiting_.back();
  waiting_.pop_back();
  for (const Slot slot : {a, b}) {
    const std::uint32_t rank = uses_[slot].group_or_rank;
    uses_[free_[rank] = free_.back()].group_or_rank = rank;
    free_.pop_back();
  }
  uses_[a] = {b, group};
  uses_[b] = {a, group};
  slack_ -= excess(group, a, b);
}

void Ejection::remove(Slot slot) {
  const auto [partner, group] = uses_[slot];
  if (partner == none) return;
  waiting_.push_back(group);
  slack_ += excess(group, slot, partner);
  for (const Slot each : {slot, partner}) {
    uses_[each] = {none, static_cast<std::uint32_t>(free_.size())};
    free_.push_back(each);
  }
}

// A depth from `least` on, in proportion to its weight.
Depth Ejection::draw_partner(const Guide& guide, Depth least) {
  const std::vector<double>& prices = guide.from_depth;
  const double limit = prices[least] + random_.exponential();
  Depth stride = 1;
  for (; least + stride < prices.size() && prices[least + stride] <= limit; stride *= 2) least += stride;
  while ((stride /= 2) > 0) {
    if (least + stride < prices.size() && prices[least + stride] <= limit) least += stride;
  }
  return least;
}

// Returns whether one more agent is placed.
bool Ejection::move(const Guide& guide) {
  assert(free_.size() == 2 * waiting_.size());
  const std::uint32_t rank = random_.below(free_.size());
  const std::uint32_t waiting_rank = random_.below(waiting_.size());
  const Slot slot = free_[rank];
  const Group group = waiting_[waiting_rank];
  // A slot that stays free gets cheaper, which mends what the guide has wrong.
  discounts_[slot / 2] += discount_per_miss;
  const Depth least = pairing_->partner(group, slot / 2);
  if (least >= pairing_->agents) return false;

  Slot partner = 2 * draw_partner(guide, least) + random_.below(2);
  if (partner == slot || (uses_[partner ^ 1U].partner == none && (partner ^ 1U) != slot)) partner ^= 1U;
  const auto [ejected, ejected_group] = uses_[partner];
  const std::int64_t slack = slack_ - excess(group, slot, partner);
  if (ejected == none) {
    if (slack >= 0) place(waiting_rank, slot, partner);
    return slack >= 0;
  }

  const auto price = [&](Group of, Depth depth) {
    return guide.of_depth[depth] - discounts_[depth] + guide.from_depth[pairing_->partner(of, depth)] -
           guide.of_group[of];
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
  waiting_[waiting_rank] = ejected_group;
  return false;
}

bool Ejection::search(const Guide& guide, double moves) {
  const std::uint64_t patience = idle_moves_per_agent * std::uint64_t{pairing_->agents};
  for (auto left = static_cast<std::uint64_t>(std::min(moves, 0x1p62)); left > 0 && waiting_.size() > 1;
       --left) {
    poll_.step(8);
    if (move(guide)) {
      idle_moves_ = 0;
    } else if (++idle_moves_ > patience) {
      for (int i = 0; i < slots_freed_when_stuck; ++i) remove(random_.below(uses_.size()));
      idle_moves_ = 0;
    }
  }
  // The slack that is left is by how much the last two slots exceed the last agent's need.
  if (waiting_.size() == 1 && slack_ >= 0) place(0, free_[0], free_[1]);
  return waiting_.empty();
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
