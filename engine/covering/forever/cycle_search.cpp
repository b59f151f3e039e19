#include "engine/covering/forever/cycle_search.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "engine/runtime/progress_poll.hpp"
#include "problems/limits.hpp"
#include "problems/poll.hpp"

namespace pinmatch::engine {

namespace {

// Tuning; `scripts/bench reach` shows the effect of the first.
constexpr std::size_t most_moves_prefetched = 8;  // about as many cache misses as a core overlaps

// Landmarks come from so many depths, short of the last ones, from which the search often retreats. Choosing
// them costs as much as entering that many states, so it is done again only after several times as many.
constexpr std::size_t landmark_depths = 1024;
constexpr std::size_t unsettled_depths = 64;
constexpr std::size_t states_per_landmark_depth = 8;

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
  grow_path(0, moves_needed());
  if (waits_.has_early_gaps() || waits_.agents() > Landmarks::most_agents) {
    next_choice_ = std::numeric_limits<std::size_t>::max();
  } else {
    landmarks_.allocate(waits_);
  }
  enter();
}

// For the state that is about to be entered, its moves, and the state after it.
void CycleSearch::grow_path(std::size_t depth, std::size_t moves) {
  if (depth < levels_.size() && moves <= moves_.size()) return;
  require_at_most(problems::max_slots, static_cast<double>(depth), "slots", "The path of the search");
  const std::size_t levels = depth < levels_.size() ? levels_.size() : 2 * depth + 1 + 8 / words_;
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
  assert(has_room());
  const std::size_t begin = depth_ == 0 ? 0 : levels_[depth_ - 1].end;
  Word* state = state_at(depth_);
  const auto end =
      static_cast<std::size_t>(waits_.pass_slot(state, state + words_, &moves_[begin]) - moves_.data());
  levels_[depth_++] = {begin, end};
  ++states_;
  for (std::size_t move = begin; move < end && move < begin + most_moves_prefetched; ++move) {
    write_next_state(moves_[move]);
    (common_ != nullptr ? *common_ : nogoods_).prefetch({state_at(depth_), words_});
  }
}

void CycleSearch::choose_landmarks() {
  const std::size_t end = depth_ - unsettled_depths;
  const std::size_t depths = std::min(end, landmark_depths);
  landmarks_.choose(
      waits_, end - depths, end, [&](std::size_t depth) { return state_at(depth); },
      [&](std::size_t depth) { return move_at(depth); });
  next_choice_ = states_ + states_per_landmark_depth * depths;
}

template <bool InPlace>
double CycleSearch::search(double effort) {
  ProgressPoll poll(*run_);
  const std::size_t cost = steps_per_move();
  auto steps = static_cast<std::size_t>(std::min(effort, 0x1p60)) / cost + 1;
  for (; steps > 0 && answer_ == Answer::unknown; --steps) {
    poll.step(cost);
    if (Level& level = levels_[depth_ - 1]; level.next == level.end) {
      landmarks_.note_retreat_to(--depth_);
      if (depth_ == floor_) {
        answer_ = Answer::no;
      } else if (InPlace) {
        nogoods_.insert_in_place({state_at(depth_), words_});
      } else {
        nogoods_.insert({state_at(depth_), words_});
        nogoods_.require_room();
      }
      continue;
    }
    if (!has_room()) {
      if (InPlace) break;
      grow_path(depth_, moves_needed());
    }
    write_next_state(moves_[levels_[depth_ - 1].next++]);
    const Word* next = state_at(depth_);
    const std::size_t checkpoint = std::bit_floor(depth_) - 1;
    if (const std::optional<std::size_t> begin =
            waits_.is_no_worse(next, state_at(checkpoint)) ? checkpoint : landmarks_.find(waits_, next)) {
      loop_begin_ = *begin;
      answer_ = Answer::yes;
    } else if (!is_nogood(next)) {
      enter();
      if (depth_ > 2 * unsettled_depths && states_ >= next_choice_) choose_landmarks();
    }
  }
  poll.flush();
  return static_cast<double>(steps * cost);
}

Answer CycleSearch::advance(double effort) {
  search<false>(effort);
  return answer_;
}

double CycleSearch::advance_in_place(double effort) { return search<true>(effort); }

void CycleSearch::make_room(double effort) {
  constexpr std::size_t spare_levels = 256;  // so that a search seldom pauses near its start
  grow_path(depth_ + spare_levels, moves_needed() + spare_levels);
  // It takes a move to enter a state, one to leave it, and about two that lead to known nogoods.
  nogoods_.make_room(static_cast<std::size_t>(effort) / steps_per_move() / 4);
  nogoods_.require_room();
}

void CycleSearch::pool_nogoods(std::span<CycleSearch* const> searches, NogoodTable& common) {
  std::vector<NogoodTable*> tables;
  tables.reserve(searches.size());
  for (CycleSearch* search : searches) tables.push_back(&search->nogoods_);
  common.absorb(tables);
  common.require_room();
  // A search's own table need now hold only those of one turn.
  for (CycleSearch* search : searches) {
    if (std::exchange(search->common_, &common) == nullptr) search->nogoods_.clear();
  }
}

std::optional<std::size_t> CycleSearch::open_depth() const {
  for (std::size_t depth = floor_; answer_ == Answer::unknown && depth + 1 < depth_; ++depth) {
    if (levels_[depth].next != levels_[depth].end) return depth;
  }
  return std::nullopt;
}

void CycleSearch::take_over(CycleSearch& other) {
  floor_ = other.open_depth().value();
  other.floor_ = depth_ = floor_ + 1;
  const std::size_t moves = other.levels_[floor_].end;
  grow_path(depth_, moves);
  std::copy_n(other.levels_.begin(), depth_, levels_.begin());
  std::copy_n(other.moves_.begin(), moves, moves_.begin());
  std::copy_n(other.path_.begin(), 2 * depth_ * words_, path_.begin());
  landmarks_.note_retreat_to(0);
  answer_ = Answer::unknown;
}

// The depths at which it begins and ends. Short ones are looked for as long as that is cheap beside the
// search.
std::pair<std::size_t, std::size_t> CycleSearch::shortest_loop() const {
  for (std::size_t length = 1; length < std::min(depth_ - loop_begin_, longest_loop_sought); ++length) {
    for (std::size_t begin = depth_ - std::min(depth_, most_states_revisited); begin + length <= depth_;
         ++begin) {
      if (waits_.is_no_worse(state_at(begin + length), state_at(begin))) return {begin, begin + length};
    }
  }
  return {loop_begin_, depth_};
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
