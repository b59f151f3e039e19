// Limited discrepancy search. The first choice at each step is the agent whose peeling leaves the least
// density, and each pass allows one more departure from that.
#include "engine/covering/forever/peeling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/runtime/progress_poll.hpp"
#include "problems/agents.hpp"
#include "problems/peeling.hpp"

namespace pinmatch::engine {
namespace {

using GroupList = std::vector<Covering::Group>;

// Tuning; `scripts/bench reach` shows the effect.
constexpr std::size_t most_choices = 4;   // the fastest agents; peeling a slow one takes a slot off every gap
constexpr std::size_t most_peeled = 128;  // frequencies of 63 bits halve no more often than 63 times
constexpr double steps_per_group = 4;     // two divisions

constexpr double hopeless_density = 1.265;  // from there on there is a schedule
constexpr double rounding_error = 1e-7;     // of a density

// Groups keep their places, so their frequencies may be equal and their counts 0.
GroupList without(GroupList groups, std::size_t index) {
  const std::int64_t peeled = groups[index].frequency;
  --groups[index].count;
  for (Covering::Group& group : groups) group.frequency = problems::after_peeling(group.frequency, peeled);
  return groups;
}

// Rougher than problems::rounded_density, which takes a division of 128 bits for each group.
double density_of(const GroupList& groups) {
  double density = 0;
  for (const auto [frequency, count] : groups)
    density += static_cast<double>(count) / static_cast<double>(frequency);
  return density;
}

class Peeler {
 public:
  Peeler(problems::Groups groups, double effort, Run& run) : given_(groups), left_(effort), poll_(run) {}

  Peeled peel() && {
    const GroupList groups(given_.begin(), given_.end());
    const double density = density_of(groups);
    best_.groups = groups;
    least_surplus_ = density - 1;
    for (int departures = 0; left_ > 0 && !best_.is_refuted && std::exchange(was_limited_, false);
         ++departures)
      descend(groups, 1, departures);
    std::erase_if(best_.groups, [](Covering::Group group) { return group.count == 0; });
    if (!best_.groups.empty()) best_.groups = problems::covering_of(best_.groups).groups();
    return std::move(best_);
  }

 private:
  struct Choice {
    double density;
    std::size_t index;
    GroupList groups;
  };

  std::vector<Choice> list_choices(const GroupList& groups) {
    std::vector<Choice> choices;
    std::int64_t last = 0;
    for (std::size_t index = 0, tried = 0; index < groups.size() && tried < most_choices; ++index) {
      if (groups[index].count == 0 || groups[index].frequency == std::exchange(last, groups[index].frequency))
        continue;
      if (last == 1) break;  // the density stays at least 1
      ++tried;
      GroupList rest = without(groups, index);
      const double density = density_of(rest);
      left_ -= steps_per_group * static_cast<double>(groups.size() + 4);
      poll_.step(groups.size() + 4);
      if (density < hopeless_density) choices.push_back({density, index, std::move(rest)});
    }
    std::ranges::sort(choices, {},
                      [](const Choice& choice) { return std::pair(choice.density, choice.index); });
    return choices;
  }

  // `share` is the part of the slots that the agents peeled off so far leave to the others.
  void descend(const GroupList& groups, double share, int departures) {
    for (const Choice& choice : list_choices(groups)) {
      was_limited_ = was_limited_ || departures < 0;
      if (departures < 0 || best_.is_refuted) return;
      path_.push_back(given_[choice.index].frequency);
      const double rest = share * (1 - 1 / static_cast<double>(groups[choice.index].frequency));
      const bool is_refuted =
          choice.density < 1 + rounding_error && problems::density_is_below_one(choice.groups);
      // With fewer agents and smaller frequencies, a search can refute more surplus density.
      const double surplus = (choice.density - 1) * rest;
      if (is_refuted || surplus < least_surplus_) {
        best_ = {path_, choice.groups, is_refuted};
        least_surplus_ = surplus;
      }
      if (!is_refuted && left_ > 0 && path_.size() < most_peeled) descend(choice.groups, rest, departures);
      path_.pop_back();
      --departures;
    }
  }

  problems::Groups given_;
  double left_;
  ProgressPoll poll_;
  std::vector<std::int64_t> path_;
  bool was_limited_ = true;  // whether the last pass left out a choice
  Peeled best_;
  double least_surplus_ = 0;
};

}  // namespace

Peeled peel(problems::Groups groups, double effort, Run& run) {
  const auto size = static_cast<double>(groups.size());
  const double levels = 2 + std::min<double>(most_peeled, effort / steps_per_group / size);
  const Reservation memory(run.memory(), levels * (most_choices + 1) * (16 * size + 64), "The peeling");
  return Peeler(groups, effort, run).peel();
}

}  // namespace pinmatch::engine
