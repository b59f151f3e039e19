#include "engine/covering/forever/waits.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <functional>
#include <limits>
#include <numeric>
#include <type_traits>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

Waits::Word clipped(std::int64_t value) { return static_cast<Waits::Word>(std::min(value, Waits::longest)); }

Waits::Word early_gaps_of(const problems::VaryingGroup& kind, std::int64_t early_gaps) {
  return kind.early == kind.later ? 0 : clipped(early_gaps);
}

}  // namespace

Kinds kinds_of(problems::Groups groups) {
  Kinds kinds;
  kinds.reserve(groups.size());
  for (const auto [frequency, count] : groups) kinds.push_back({frequency, frequency, count});
  return kinds;
}

double Waits::bytes_for(const Kinds& kinds, std::int64_t early_gaps) {
  double bytes = 0;
  for (const problems::VaryingGroup& kind : kinds) {
    const Word ramps = 1 + std::min(early_gaps_of(kind, early_gaps), horizon / clipped(kind.early) + 1);
    bytes +=
        static_cast<double>(sizeof(Kind) + ramps * sizeof(Ramp) + clipped(kind.count) * (sizeof(Field) + 24));
  }
  return 3 * bytes;  // while a vector grows
}

Waits::Waits(const Kinds& kinds, std::int64_t early_gaps, Run& run) : run_(&run), masks_(1), start_{1} {
  ProgressPoll poll(run);
  std::uint32_t shift = 1;  // past a bit that keeps a state from being zero
  std::array<std::size_t, horizon> most_visits{};
  fields_.reserve(
      std::transform_reduce(kinds.begin(), kinds.end(), std::size_t{0}, std::plus(),
                            [](const auto& kind) { return static_cast<std::size_t>(kind.count); }));
  for (const problems::VaryingGroup& given : kinds) {
    const Word early = clipped(given.early);
    const Word later = clipped(given.later);
    const Word gaps = early_gaps_of(given, early_gaps);
    const auto wait_bits = static_cast<std::uint32_t>(std::bit_width((std::max(early, later) - 1) | 1U));
    const auto bits = wait_bits + static_cast<std::uint32_t>(std::bit_width(gaps));
    assert(bits < 64);  // both parts are clipped
    const auto begin = static_cast<Place>(fields_.size());
    const Kind kind{early,
                    later,
                    (Word{1} << wait_bits) - 1,
                    wait_bits,
                    begin,
                    begin + static_cast<Place>(given.count),
                    static_cast<std::uint32_t>(std::min(gaps, horizon / early + 1))};
    // Each agent starts ready, with all its early gaps, in the next field that fits in a word.
    for (Place place = kind.begin; place < kind.end; ++place, shift += bits) {
      if (shift + bits > 64) {
        shift = 0;
        masks_.emplace_back();
        start_.push_back(0);
      }
      const Word mask = (Word{1} << bits) - 1;
      fields_.push_back({mask, static_cast<std::uint32_t>(words() - 1), shift,
                         static_cast<std::uint32_t>(kinds_.size()), static_cast<std::uint32_t>(ramps_.size()),
                         place == kind.begin ? 1U : 0U});
      masks_.back().end = place + 1;
      masks_.back().tops |= Word{1} << (shift + bits - 1);
      masks_.back().early_gaps |= (mask - kind.wait_mask) << shift;
      start_.back() |= gaps << wait_bits << shift;
      poll.step(16);
    }
    add_ramps(kind);
    kinds_.push_back(kind);
    // At most, every agent of the kind visits in these slots.
    const auto shortest = static_cast<std::uint32_t>(std::min(early, later));
    for (std::uint32_t x = 0; x < horizon; x += shortest) most_visits[x] += kind.end - kind.begin;
  }
  // A surplus is kept modulo the size of its Count. Its top bit therefore means "negative" only at those h
  // where no positive surplus can reach that bit. At the others the test is left out, which prunes less and
  // is still right.
  const auto prepare = [&]<class Count>(Surplus<Count>& surplus) {
    constexpr Count top = std::numeric_limits<Count>::max() / 2 + 1;
    for (std::size_t h = 1, most = 0; h <= horizon; ++h) {
      most += most_visits[h - 1];
      surplus.start[h - 1] = static_cast<Count>(-h);
      surplus.signs[h - 1] = most < h + top ? top : 0;
    }
  };
  prepare(std::get<0>(surpluses_));
  prepare(std::get<1>(surpluses_));
}

// One ramp for each number of early gaps that is left, as far as they differ within the horizon.
void Waits::add_ramps(const Kind& kind) {
  for (Word gaps = 0; gaps <= kind.more_ramps; ++gaps) {
    Ramp& ramp = ramps_.emplace_back();
    std::uint8_t visits = 0;
    for (Word slot = 0, next = 0; slot < horizon; ++slot) {
      if (slot == next) next += visits++ < gaps ? kind.early : kind.later;
      ramp[horizon + slot] = visits;
    }
  }
}

// This is the inner loop of the search, so neither of its two passes branches on the state. A list grows by
// writing each candidate at its end, and moving the end only if the candidate belongs there.
template <bool HasEarlyGaps>
Waits::Place* Waits::pass_slot(const Word* state, Word* passed, Place* moves) const {
  const Ramp* const ramps = ramps_.data();
  // For each h, how often an agent can work in the next h slots if it must first wait so long.
  const auto visits_of = [&](const Field& field, Word gaps, Word wait) {
    const Word ramp = field.ramp + (HasEarlyGaps ? std::min<Word>(gaps, kinds_[field.kind].more_ramps) : 0);
    return &ramps[ramp][horizon - std::min<Word>(wait, horizon)];
  };
  const auto gaps_in = [&](const Field& field, Word value) {
    return HasEarlyGaps ? value >> kinds_[field.kind].wait_bits : 0;
  };
  // The first pass lowers every wait by one, lists the agents that were ready, and sums what all can do from
  // the next slot on, if none of them takes this one.
  using Count = std::conditional_t<HasEarlyGaps, std::uint16_t, std::uint8_t>;
  const auto& sums = std::get<Surplus<Count>>(surpluses_);
  std::array<Count, horizon> surplus = sums.start;
  Place* ready_end = moves;
  const Field* field = fields_.data();
  Place place = 0;
  Word previous = 0;
  for (std::size_t word = 0; word < words(); ++word) {
    const Word now = state[word];
    Word ticks = 0;  // the lowest bit of each field that is waiting, so that one subtraction lowers them all
    for (const Place end = masks_[word].end; place < end; ++place, ++field) {
      const Word value = now >> field->shift & field->mask;
      const Word wait = HasEarlyGaps ? value & kinds_[field->kind].wait_mask : value;
      const auto is_waiting = static_cast<Word>(wait != 0);
      ticks |= is_waiting << field->shift;
      // The fields of a kind are sorted, so a ready agent differs from those before it only if it is the
      // first or has another number of early gaps.
      *ready_end = place;
      ready_end +=
          (is_waiting ^ 1U) & (field->is_first | static_cast<Word>(HasEarlyGaps && value != previous));
      previous = value;
      const std::uint8_t* visits = visits_of(*field, gaps_in(*field, value), wait - is_waiting);
      for (std::size_t h = 0; h < horizon; ++h) surplus[h] = static_cast<Count>(surplus[h] + visits[h]);
    }
    passed[word] = now - ticks;
    constexpr std::size_t words_per_poll = std::size_t{1} << 16U;
    if ((word + 1) % words_per_poll == 0) [[unlikely]]
      run_->progress().advance(0);
  }
  // The second pass lets each ready agent take this slot, which delays its own later visits. The move is
  // dropped if the agents then cannot fill the next h slots, for some h.
  Place* end = moves;
  for (const Place move : std::span(moves, ready_end)) {
    const Field& own = fields_[move];
    const Word gaps = gaps_in(own, read(state, own));
    const std::uint8_t* idle = visits_of(own, gaps, 0);
    const std::uint8_t* used = gaps == 0 ? visits_of(own, 0, kinds_[own.kind].later - 1)
                                         : visits_of(own, gaps - 1, kinds_[own.kind].early - 1);
    std::array<Count, horizon> signs;
    for (std::size_t h = 0; h < horizon; ++h)
      signs[h] = static_cast<Count>((surplus[h] - idle[h] + used[h]) & sums.signs[h]);
    Word any_sign = 0;  // gathered a word at a time
    for (const Word some : std::bit_cast<std::array<Word, sizeof(signs) / 8>>(signs)) any_sign |= some;
    *end = move;
    end += static_cast<int>(any_sign == 0);
  }
  return end;
}

Waits::Place* Waits::pass_slot(const Word* state, Word* passed, Place* moves) const {
  return has_early_gaps() ? pass_slot<true>(state, passed, moves) : pass_slot<false>(state, passed, moves);
}

Waits::Place Waits::end_of_settled(const Word* state, Place first) const {
  const Kind& kind = kinds_[fields_[first].kind];
  Place end = first;
  for (; end < kind.end && read(state, fields_[end]) <= kind.wait_mask; ++end) {
    if (read(state, fields_[end]) >= kind.later) return first;
  }
  return end;
}

}  // namespace pinmatch::engine
