// The states of an endless schedule, and the moves between them. A state says how long each agent must still
// wait, and how many early gaps it has left.
//
// Each agent has a field of a few bits, with its wait in the low bits and its early gaps above them. The
// fields are packed into words, and none crosses a word. Agents of one kind are kept sorted by their fields,
// so a state does not say which is which. With the frequencies 2, 4 and 4, the waits 1, 0 and 3 are the
// fields 1, 00 and 11.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "engine/runtime/run.hpp"
#include "problems/agents.hpp"
#include "problems/density.hpp"

namespace pinmatch::engine {

using Kinds = std::vector<problems::VaryingGroup>;

// For frequencies that do not vary.
Kinds kinds_of(problems::Groups groups);

class Waits {
 public:
  using Word = std::uint64_t;
  using Place = std::uint32_t;  // of an agent in a state

  // No schedule that is returned has this many slots. So a larger frequency or number of early gaps can be
  // lowered to it: that takes no schedule away, and adds none that is short enough.
  static constexpr std::int64_t longest = std::int64_t{1} << 30U;

  // Each agent's first `early_gaps` gaps are under its early frequency.
  Waits(const Kinds& kinds, std::int64_t early_gaps, Run& run);

  static double bytes_for(const Kinds& kinds, std::int64_t early_gaps);

  std::size_t agents() const { return fields_.size(); }
  std::size_t words() const { return start_.size(); }
  const std::vector<Word>& start() const { return start_; }
  bool has_early_gaps() const { return ramps_.size() > kinds_.size(); }

  // Lets one slot pass, and lists the agents that could take it: one of any that are alike, and none after
  // which the agents could not fill the next slots even if they never got in each other's way. Returns the
  // list's end.
  Place* pass_slot(const Word* state, Word* passed, Place* moves) const;

  // Gives the slot that has passed to the agent in this place. Returns its new place.
  Place visit(Word* passed, Place place) const {
    const Field& field = fields_[place];
    const Kind& kind = kinds_[field.kind];
    const Word own = read(passed, field);
    assert((own & kind.wait_mask) == 0);  // it is ready
    const Word value = own == 0 ? kind.later - 1 : own - (kind.wait_mask + 1) + (kind.early - 1);
    // The value can only fall if an early gap was used up.
    for (; own != 0 && place > kind.begin && read(passed, fields_[place - 1]) > value; --place)
      write(passed, fields_[place], read(passed, fields_[place - 1]));
    for (; place + 1 < kind.end && read(passed, fields_[place + 1]) <= value; ++place)
      write(passed, fields_[place], read(passed, fields_[place + 1]));
    write(passed, fields_[place], value);
    return place;
  }

  // Whether no agent waits longer in `state`, and as many early gaps are left. Then what led from `before` to
  // `state` can be repeated for ever.
  bool is_no_worse(const Word* state, const Word* before) const {
    for (std::size_t word = 0; word < words(); ++word) {
      const Word a = state[word];
      const Word b = before[word];
      // The bits that borrow in b - a. The lowest field in which a is larger borrows at its top bit, and if
      // there is none, no field does.
      const Word borrows = (a & ~b) | (~(a ^ b) & (b - a));
      if (((borrows & masks_[word].tops) | ((a ^ b) & masks_[word].early_gaps)) != 0) return false;
    }
    return true;
  }

  Place end_of_kind(Place place) const { return kinds_[fields_[place].kind].end; }

  // Without early gaps: makes the agent wait at least so long, as far as any can. Returns its wait as a part
  // of its frequency.
  double prolong(Word* state, Place place, Word wait) const {
    const Field& field = fields_[place];
    const Word frequency = kinds_[field.kind].later;
    wait = std::clamp(wait, read(state, field), frequency - 1);
    write(state, field, wait);
    return static_cast<double>(wait) / static_cast<double>(frequency);
  }

  // The end of the agents from `first`, which is the first of its kind, that have no early gap left. `first`
  // itself if one of them is still in an early gap that is longer than a later one.
  Place end_of_settled(const Word* state, Place first) const;

 private:
  // The slots that a move looks ahead. Their sums fill one cache line; `scripts/bench reach` shows the
  // effect.
  static constexpr std::size_t horizon = 64;

  // For each h from 1 to the horizon, the visits in the next h slots minus h are summed in a Count.
  template <class Count>
  struct Surplus {
    std::array<Count, horizon> start{};
    std::array<Count, horizon> signs{};  // its top bit, unless a surplus can be large enough to set that
  };

  // The visits in the next h slots of an agent that works whenever it may, after as many zeros: to wait is to
  // read from further left.
  using Ramp = std::array<std::uint8_t, 2 * horizon>;

  struct Kind {
    Word early;
    Word later;
    Word wait_mask;  // the early gaps are above it
    std::uint32_t wait_bits;
    Place begin;
    Place end;

    std::uint32_t more_ramps;  // more early gaps than this end past the horizon
  };

  struct Field {
    Word mask;
    std::uint32_t word;
    std::uint32_t shift;
    std::uint32_t kind;
    std::uint32_t ramp;  // for no early gaps
    Word is_first;       // of its kind
  };

  struct Masks {
    Word tops = 0;  // of the fields
    Word early_gaps = 0;
    Place end = 0;
  };

  static Word read(const Word* state, const Field& field) {
    return state[field.word] >> field.shift & field.mask;
  }
  static void write(Word* state, const Field& field, Word value) {
    state[field.word] = (state[field.word] & ~(field.mask << field.shift)) | value << field.shift;
  }

  void add_ramps(const Kind& kind);
  template <bool HasEarlyGaps>
  Place* pass_slot(const Word* state, Word* passed, Place* moves) const;

  Run* run_;
  std::vector<Kind> kinds_;
  std::vector<Field> fields_;
  std::vector<Masks> masks_;
  std::vector<Word> start_;
  std::vector<Ramp> ramps_;
  // Bytes are faster, but with early gaps the most that a surplus can be says too little.
  std::tuple<Surplus<std::uint8_t>, Surplus<std::uint16_t>> surpluses_;
};

}  // namespace pinmatch::engine
