#include "engine/covering/forever/cycle_search.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <map>
#include <numeric>

#include "engine/runtime/progress_poll.hpp"
#include "problems/limits.hpp"
#include "problems/poll.hpp"

namespace pinmatch::engine {

namespace {

// Tuning; `scripts/bench cycles` shows the effect of the first.
constexpr std::size_t most_moves_prefetched = 8;  // about as many cache misses as a core overlaps

// A shorter loop is looked for among so many of the last states, and up to this length: milliseconds in all.
constexpr std::size_t most_states_revisited = 4096;
constexpr std::size_t longest_loop_sought = 512;

}  // namespace

CycleSearch::CycleSearch(const Kinds& kinds, std::int64_t early_gaps, Run& run)
    : run_(&run),
      reservation_(run.memory(), Waits::bytes_for(kinds, early_gaps), "The search"),
      waits_(kinds, early_gaps, run),
      words_(waits_.words()),
      nogoods_(words_, run),
      path_(waits_.start()) {
  enter();
}

// For the state that is about to be entered, its moves, and the state after it.
void CycleSearch::make_room() {
  const std::size_t moves = (depth_ == 0 ? 0 : levels_[depth_ - 1].end) + waits_.agents() + 1;
  if (depth_ < levels_.size() && moves <= moves_.size()) return;
  require_at_most(problems::max_slots, static_cast<double>(depth_), "slots", "The path of the search");
  const std::size_t levels = depth_ < levels_.size() ? levels_.size() : 2 * depth_ + 1 + 8 / words_;
  const std::size_t places = moves <= moves_.size() ? moves_.size() : 2 * moves;
  const auto bytes =
      static_cast<double>((levels + 1) * (sizeof(Level) + 16 * words_) + places * sizeof(Place));
  path_reservation_.emplace(run_->memory(), 1.5 * bytes, "The path of the search");
  problems::grow(levels_, levels, run_->poll());
  problems::grow(path_, (2 * levels + 1) * words_, run_->poll());
  problems::grow(moves_, places, run_->poll());
}

inline void CycleSearch::write_next_state(Place move) {
  Word* next = state_at(depth_);
  const Word* passed = next - words_;
  for (std::size_t word = 0; word < words_; ++word) next[word] = passed[word];
  waits_.visit(next, move);
  constexpr std::size_t long_state = std::size_t{1} << 16U;  // words
  if (words_ > long_state) run_->progress().advance(0);
}

// Puts the state after the path's end on the path.
void CycleSearch::enter() {
  make_room();
  const std::size_t begin = depth_ == 0 ? 0 : levels_[depth_ - 1].end;
  Word* state = state_at(depth_);
  const auto end =
      static_cast<std::size_t>(waits_.pass_slot(state, state + words_, &moves_[begin]) - moves_.data());
  levels_[depth_++] = {begin, end};
  ++states_;
  for (std::size_t move = begin + 1; move < end && move < begin + most_moves_prefetched; ++move) {
    write_next_state(moves_[move]);
    nogoods_.prefetch({state_at(depth_), words_});
  }
}

Answer CycleSearch::advance(double effort) {
  ProgressPoll poll(*run_);
  const std::size_t cost = 4 + waits_.agents();
  for (auto steps = static_cast<std::size_t>(std::min(effort, 0x1p60)) / cost + 1;
       steps > 0 && answer_ == Answer::unknown; --steps) {
    poll.step(cost);
    Level& level = levels_[depth_ - 1];
    if (level.next == level.end) {
      nogoods_.insert({state_at(--depth_), words_});
      nogoods_.require_room();
      if (depth_ == 0) answer_ = Answer::no;
      continue;
    }
    write_next_state(moves_[level.next++]);
    const Word* next = state_at(depth_);
    if (waits_.is_no_worse(next, state_at(std::bit_floor(depth_) - 1))) {
      answer_ = Answer::yes;
    } else if (!nogoods_.contains({next, words_})) {
      enter();
    }
  }
  poll.flush();
  return answer_;
}

// The depths at which it begins and ends. Short ones are looked for as long as that is cheap beside the
// search.
std::pair<std::size_t, std::size_t> CycleSearch::shortest_loop() const {
  const std::size_t known = std::bit_floor(depth_) - 1;
  for (std::size_t length = 1; length < std::min(depth_ - known, longest_loop_sought); ++length) {
    for (std::size_t begin = depth_ - std::min(depth_, most_states_revisited); begin + length <= depth_;
         ++begin) {
      if (waits_.is_no_worse(state_at(begin + length), state_at(begin))) return {begin, begin + length};
    }
  }
  return {known, depth_};
}

// The states do not say which agent is where, so the moves are played again with names. Within the loop they
// are all to the first place of a kind. Once the agents of those kinds are out of their early gaps, whoever
// has worked goes behind the others, so they take turns.
Lasso CycleSearch::lasso() const {
  assert(answer_ == Answer::yes);
  const auto [begin, end] = shortest_loop();
  std::vector<std::uint32_t> agent_at(waits_.agents());
  std::iota(agent_at.begin(), agent_at.end(), 0);
  std::vector<Word> state = waits_.start();
  std::vector<Word> passed(words_);
  std::vector<Place> unused(waits_.agents() + 1);
  Lasso lasso;
  ProgressPoll poll(*run_);
  const auto play = [&](std::size_t from, std::size_t to) {
    require_at_most(problems::max_slots, static_cast<double>(lasso.prefix.size() + to - from), "slots",
                    "The prefix");
    run_->memory().require_bytes(16 * static_cast<double>(lasso.prefix.size() + to - from), "The prefix");
    for (std::size_t depth = from; depth < to; ++depth) {
      waits_.pass_slot(state.data(), passed.data(), unused.data());
      const auto old_place = agent_at.begin() + move_at(depth);
      const auto new_place = agent_at.begin() + waits_.visit(passed.data(), move_at(depth));
      lasso.prefix.push_back(*old_place);
      if (new_place < old_place) std::rotate(new_place, old_place, old_place + 1);
      if (new_place > old_place) std::rotate(old_place, old_place + 1, new_place + 1);
      state.swap(passed);
      poll.step(waits_.agents());
    }
  };
  std::map<Place, std::uint32_t> rotation_of;
  for (std::size_t depth = begin; depth < end; ++depth)
    lasso.cycle.push_back(rotation_of.try_emplace(move_at(depth), rotation_of.size()).first->second);
  if (waits_.has_early_gaps()) play(0, begin);
  for (const auto& [first, rotation] : rotation_of) {
    while (waits_.end_of_settled(state.data(), first) == first) play(begin, end);
  }
  lasso.rotations.resize(rotation_of.size());
  for (const auto& [first, rotation] : rotation_of)
    lasso.rotations[rotation].assign(agent_at.begin() + first,
                                     agent_at.begin() + waits_.end_of_settled(state.data(), first));
  return lasso;
}

}  // namespace pinmatch::engine
