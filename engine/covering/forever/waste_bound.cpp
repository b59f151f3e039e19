#include "engine/covering/forever/waste_bound.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "problems/wide.hpp"

namespace pinmatch::engine {
namespace {

constexpr std::int64_t one_visit = std::int64_t{1} << 32U;
constexpr unsigned window = 64;  // slots in a word, which is also the largest frequency that takes part

// Tuning; `scripts/bench reach` shows the effect. Waits that last so many windows, or that are still open
// after so many collisions, get a further agent.
constexpr int windows_followed = 4;
constexpr std::size_t most_collisions = 20000;
constexpr std::size_t steps_per_collision = 4;

// Agents waste about the sum of 1/f^2 if each visit is one slot late. No set has been seen to need half of
// that.
constexpr double most_lateness = 0.5;

// The branches in a turn are as many as the square root of the steps so far, in units of a branch.
constexpr double steps_per_branch = 0x1p19;
constexpr std::size_t most_side_by_side = 256;

}  // namespace

// A depth-first search from one node, until its steps are spent.
class WasteBound::Branch {
 public:
  Branch(const WasteBound& bound, const Node& start) : bound_(&bound), open_{start} {
    open_.reserve(most_agents);
    for (std::size_t agent = 0; agent < bound.frequencies_.size(); ++agent) {
      const unsigned frequency = bound.frequencies_[agent];
      wastes_[agent] = one_visit / frequency;
      for (unsigned slot = 0; slot < window; slot += frequency) rhythms_[agent] |= std::uint64_t{1} << slot;
    }
  }

  void run(Attempt& attempt) {
    const std::vector<std::uint8_t>& frequencies = bound_->frequencies_;
    while (!open_.empty() && !has_failed_ && attempt.left() > 0) {
      const Node node = open_.back();
      agents_ = node.agents;
      deepest_ = std::max(deepest_, agents_);
      if (++open_.back().waits[agents_ - 1] == frequencies[agents_ - 1]) open_.pop_back();
      for (std::size_t agent = 0; agent < agents_; ++agent) set_next_visit(agent, node.waits[agent]);
      collisions_ = 0;
      const bool survives = keeps_within(0, windows_followed);
      attempt.spend(steps_per_collision * (1 + collisions_));
      steps_ += static_cast<double>(steps_per_collision * (1 + collisions_));
      if (!survives) {
        closed_ += node.share;
      } else if (agents_ == frequencies.size()) {
        has_failed_ = true;
      } else {
        // Agents of one frequency are alike, so their waits may as well ascend.
        Node& next = open_.emplace_back(node);
        next.waits[agents_] = frequencies[agents_] == frequencies[agents_ - 1] ? node.waits[agents_ - 1] : 0;
        next.share /= frequencies[agents_] - next.waits[agents_];
        ++next.agents;
      }
    }
  }

  void report(WasteBound& bound) const {
    bound.open_.insert(bound.open_.end(), open_.begin(), open_.end());
    bound.closed_ += closed_;
    bound.spent_ += steps_;
    bound.credit_ -= steps_;
    bound.deepest_ = std::max(bound.deepest_, deepest_);
    bound.has_failed_ = bound.has_failed_ || has_failed_;
  }

 private:
  // Two shifts, since the slot may be the first after the window.
  void set_next_visit(std::size_t agent, unsigned slot) {
    state_.visits[agent] = rhythms_[agent] << slot / 2 << (slot - slot / 2);
    state_.anchors[agent] = static_cast<std::uint8_t>(slot);
  }

  // From the first collision that is left in the window. `budget` is as of the window's start, less the waste
  // since then. The state is restored before a failure is returned.
  bool keeps_within(std::int64_t budget, int windows) {
    if (++collisions_ > most_collisions) return true;
    std::uint64_t taken = 0;
    std::uint64_t contested = 0;
    for (std::size_t agent = 0; agent < agents_; ++agent) {
      contested |= taken & state_.visits[agent];
      taken |= state_.visits[agent];
    }
    if (contested == 0)
      return windows == 1 || keeps_within_next(budget + window * bound_->surplus_, windows - 1);

    const auto slot = static_cast<unsigned>(std::countr_zero(contested));
    std::array<std::uint8_t, most_agents + 1> ready;
    std::size_t count = 0;
    for (std::size_t agent = 0; agent < agents_; ++agent) {
      const std::uint64_t is_ready = state_.visits[agent] >> slot & 1U;
      ready[count] = static_cast<std::uint8_t>(agent);
      count += is_ready;
      budget -= wastes_[agent] & -static_cast<std::int64_t>(is_ready);
    }
    // The faster the agent that works, the less the others waste.
    const auto is_affordable = [&](std::size_t agent) {
      return budget + wastes_[agent] + (slot + 1) * bound_->surplus_ >= 0;
    };
    if (!is_affordable(ready[0])) return false;
    const State before = state_;
    for (std::size_t i = 0; i < count; ++i) set_next_visit(ready[i], slot + 1);
    for (std::size_t i = 0; i < count && is_affordable(ready[i]); ++i) {
      const std::size_t agent = ready[i];
      if (i > 0 && rhythms_[agent] == rhythms_[ready[i - 1]]) continue;
      set_next_visit(agent, slot);
      if (keeps_within(budget + wastes_[agent], windows)) return true;
      set_next_visit(agent, slot + 1);
    }
    state_ = before;
    return false;
  }

  bool keeps_within_next(std::int64_t budget, int windows) {
    const State before = state_;
    for (std::size_t agent = 0; agent < agents_; ++agent) {
      const unsigned frequency = bound_->frequencies_[agent];
      set_next_visit(agent, (state_.anchors[agent] + window * (frequency - 1)) % frequency);
    }
    if (keeps_within(budget, windows)) return true;
    state_ = before;
    return false;
  }

  // Within the window, if no agent were delayed again.
  struct State {
    std::array<std::uint64_t, most_agents> visits;  // a bit for each slot
    std::array<std::uint8_t, most_agents> anchors;  // the first of those slots
  };

  const WasteBound* bound_;
  std::vector<Node> open_;
  std::array<std::uint64_t, most_agents> rhythms_{};  // the visits from slot 0 on
  std::array<std::int64_t, most_agents> wastes_{};    // rounded down
  State state_{};
  std::size_t agents_ = 0;
  std::size_t collisions_ = 0;
  std::size_t deepest_ = 0;
  double closed_ = 0;
  double steps_ = 0;
  bool has_failed_ = false;
};

WasteBound::WasteBound(problems::Groups groups, Run& run) : run_(&run) {
  problems::Wide density = 0;
  double lateness = 0;
  for (const auto [frequency, count] : groups) {
    density += (problems::Wide{count} * one_visit - 1) / frequency + 1;
    for (std::int64_t copy = 0; copy < count && frequency <= window && frequencies_.size() < most_agents;
         ++copy) {
      frequencies_.push_back(static_cast<std::uint8_t>(frequency));
      lateness += 1 / static_cast<double>(frequency * frequency);
    }
  }
  surplus_ = static_cast<std::int64_t>(density) - one_visit;
  has_failed_ = static_cast<double>(surplus_) >= most_lateness * lateness * one_visit;
  if (!has_failed_) open_.push_back({{}, 1, 1.0 / frequencies_.front()});
}

bool WasteBound::advance(double effort) {
  const double closed = closed_;
  const double spent = spent_;
  for (credit_ += effort; credit_ > 0 && !has_failed_ && !open_.empty();) {
    const auto wanted = std::bit_floor(static_cast<std::size_t>(1 + std::sqrt(spent_ / steps_per_branch)));
    const std::size_t count = std::min({wanted, most_side_by_side, open_.size()});
    // As the longest nodes are taken first, those of each length stay fewer than twice the branches.
    const Reservation memory(run_->memory(),
                             static_cast<double>(count * (sizeof(Branch) + 5 * most_agents * sizeof(Node))),
                             "The bound on the waste");
    std::vector<Branch> branches;
    branches.reserve(count);
    for (; branches.size() < count; open_.pop_back()) branches.emplace_back(*this, open_.back());
    const auto run_one = [&](Attempt& attempt) {
      branches[attempt.index()].run(attempt);
      return false;
    };
    first_success({count, count == 1 ? std::min(credit_, steps_per_branch) : steps_per_branch, 0}, run_one,
                  *run_);
    for (const Branch& branch : branches) branch.report(*this);
    std::ranges::stable_sort(open_, {}, &Node::agents);
  }
  if (spent_ > spent) steps_left_ = (spent_ - spent) * (1 - closed_) / (closed_ - closed + 0x1p-40);
  return !has_failed_ && open_.empty();
}

}  // namespace pinmatch::engine
