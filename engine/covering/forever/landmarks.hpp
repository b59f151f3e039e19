// Earlier states of a path that a later one is likeliest to be no worse than, which closes a cycle.
//
// Agents often stay ready for a few slots before they work. The path would be just as valid from a state in
// which each waits until its next visit there, so that state can stand in for the real one. With 16 agents,
// those few slots each make a return thousands of times as likely. The landmarks are the states in which
// these waits are longest.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "engine/covering/forever/waits.hpp"

namespace pinmatch::engine {

class Landmarks {
 public:
  using Word = Waits::Word;
  static constexpr std::size_t most_agents = 64;

  // Tuning; `scripts/bench reach` shows the effect. Comparing with these adds a fifth to the time for a
  // state.
  static constexpr std::size_t most_kept = 16;

  // From the part of a path between two depths. `state_at` and `move_at` take a depth.
  template <class StateAt, class MoveAt>
  void choose(const Waits& waits, std::size_t begin, std::size_t end, StateAt state_at, MoveAt move_at) {
    end_ = end;
    count_ = 0;
    std::array<std::size_t, most_agents> next_visits{};  // by place; 0 if there is none
    const std::size_t stretch = (end - begin) / most_kept + 1;
    std::array<Word, most_agents> state{};
    double longest = -1;
    for (std::size_t depth = end; depth-- > begin;) {
      const Waits::Place first = move_at(depth);
      auto* const last = next_visits.data() + waits.end_of_kind(first);
      std::copy_backward(next_visits.data() + first, last - 1, last);
      next_visits[first] = depth + 1;

      std::copy_n(state_at(depth), waits.words(), state.begin());
      double length = 0;
      for (Waits::Place place = 0; place < waits.agents(); ++place)
        length += waits.prolong(state.data(), place, std::max(next_visits[place], depth + 1) - depth - 1);
      if (length > longest) {
        longest = length;
        depths_[count_] = depth;
        std::copy_n(state.begin(), waits.words(), &states_[count_ * waits.words()]);
      }
      if ((depth - begin) % stretch == 0) std::tie(longest, count_) = std::pair(-1, count_ + 1);
    }
  }

  void allocate(const Waits& waits) { states_.resize(most_kept * waits.words()); }

  // The landmarks hold only while the path up to the end of their part stays as it is.
  void note_retreat_to(std::size_t depth) { count_ = depth > end_ ? count_ : 0; }

  // The depth of one that this state is no worse than.
  std::optional<std::size_t> find(const Waits& waits, const Word* state) const {
    for (std::size_t i = 0; i < count_; ++i) {
      if (waits.is_no_worse(state, &states_[i * waits.words()])) return depths_[i];
    }
    return std::nullopt;
  }

 private:
  std::vector<Word> states_;
  std::array<std::size_t, most_kept> depths_{};
  std::size_t count_ = 0;
  std::size_t end_ = 0;
};

}  // namespace pinmatch::engine
