#include "engine/covering/forever/folding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/runtime/progress_poll.hpp"
#include "engine/runtime/random.hpp"
#include "problems/poll.hpp"

namespace pinmatch::engine {
namespace {

constexpr double nearly_one = 1 - 1e-9;  // a density of 1, less the rounding errors of its sum

// Tuning; `scripts/bench reach` shows the effect.
constexpr std::int64_t most_agents_in_stage = 64;  // the search seldom finds a cycle for more
constexpr double least_relative_loss = 1e-6;  // so that rounding errors do not choose among lossless folds
constexpr double least_random_factor = 0.5;   // so that chance never makes a costly fold look free
constexpr std::int64_t stage_spacing = 8;     // each stage has an eighth fewer, since neighbours fare alike
// An eighth of the spare density may be dropped, and half as much in each attempt.
constexpr int first_spare_exponent = -3;

std::int64_t rotation_frequency(std::int64_t slowest, std::int64_t size) { return (slowest - 1) / size + 1; }

double density_of(Covering::Group group) {
  return static_cast<double>(group.count) / static_cast<double>(group.frequency);
}

class TopFolder {
 public:
  // The slowest agents are dropped at once, as long as they hold only this share of the density above 1. They
  // would make the period far longer.
  TopFolder(problems::Groups groups, double spare_share, Run& run) {
    ProgressPoll poll(run);
    const double all = problems::rounded_density(groups);
    const double wanted = all - spare_share * (all - 1) + (1 - nearly_one);
    for (auto group = groups.begin(); group != groups.end() && density_ < wanted; ++group) {
      const double needed = std::ceil((wanted - density_) * static_cast<double>(group->frequency));
      add({group->frequency, static_cast<std::int64_t>(std::min(needed, static_cast<double>(group->count)))});
      poll.step(64);
    }
  }

  Folding fold(Random* random, Run& run) && {
    ProgressPoll poll(run);
    std::int64_t next_stage = most_agents_in_stage;
    while (density_ >= nearly_one && agents_ > 1) {
      run.memory().require_bytes(bytes_per_fold * static_cast<double>(folding_.folds.size()), "The folding");
      fold_top(random == nullptr ? (loss_of(2) <= loss_of(1) ? 2 : 1) : choose_size(*random), next_stage);
      poll.step(128);
      if (agents_ > next_stage || density_ < nearly_one) continue;
      Stage& stage = folding_.stages.emplace_back(Stage{folding_.folds.size(), {}});
      for (const auto& [frequency, count] : left_) stage.groups.push_back({frequency, count});
      next_stage = agents_ - 1 - agents_ / stage_spacing;
    }
    return std::move(folding_);
  }

 private:
  void add(Covering::Group group) {
    if ((left_[group.frequency] += group.count) == 0) left_.erase(group.frequency);
    agents_ += group.count;
    density_ += density_of(group);
  }

  template <class Visit>
  void for_slowest(std::int64_t agents, Visit visit) const {
    for (auto group = left_.rbegin(); agents > 0; agents -= group->second, ++group)
      visit(Covering::Group{group->first, std::min(agents, group->second)});
  }

  // In density, for each agent less, if so many of the slowest become a rotation. Size 1 means dropping the
  // slowest.
  double loss_of(std::int64_t size) const {
    const std::int64_t slowest = left_.rbegin()->first;
    if (size == 1) return density_of({slowest, 1});
    double loss = -density_of({rotation_frequency(slowest, size), 1});
    for_slowest(size, [&](Covering::Group group) { loss += density_of(group); });
    return std::max(loss, least_relative_loss * density_of({slowest, 1})) / static_cast<double>(size - 1);
  }

  std::int64_t choose_size(Random& random) const {
    const auto [slowest, count] = *left_.rbegin();
    std::int64_t best = 1;
    double least = loss_of(1);
    for (const std::int64_t size : std::array<std::int64_t, 5>{2, 3, 5, 7, std::gcd(slowest, count)}) {
      if (size == 1 || size > agents_) continue;
      // Larger rotations make longer periods and stiffer agents.
      const double loss = loss_of(size) * static_cast<double>(size * (size - 1)) / 2 *
                          (least_random_factor + random.exponential());
      if (loss < least) std::tie(best, least) = std::pair(size, loss);
    }
    return best;
  }

  // As many rotations as the slowest frequency fills, but not past the next stage.
  void fold_top(std::int64_t size, std::int64_t next_stage) {
    const auto [slowest, count] = *left_.rbegin();
    if (size == 1) return add({slowest, -1});
    Fold fold{{},
              std::max<std::int64_t>(1, std::min(count / size, (agents_ - next_stage) / (size - 1))),
              rotation_frequency(slowest, size)};
    for_slowest(size, [&](Covering::Group group) { fold.members.push_back(group); });
    for (const Covering::Group group : fold.members) add({group.frequency, -group.count * fold.rotations});
    add({fold.frequency, fold.rotations});
    folding_.folds.push_back(std::move(fold));
  }

  std::map<std::int64_t, std::int64_t> left_;
  std::int64_t agents_ = 0;
  double density_ = 0;
  Folding folding_;
};

}  // namespace

Folding fold_from_the_top(problems::Groups groups, int attempt, Random& random, Run& run) {
  const Reservation reservation(run.memory(), 64 * static_cast<double>(groups.size()), "The folding");
  return TopFolder(groups, std::ldexp(1.0, first_spare_exponent - attempt), run)
      .fold(attempt % 2 == 0 ? nullptr : &random, run);
}

std::vector<Rotations::Member> form_rotations(problems::Groups groups, const Folding& folding,
                                              const Stage& stage, Rotations& rotations, Run& run) {
  // Those of a frequency are taken in the order of their coming, so that the most deeply nested are left
  // over.
  struct Queue {
    std::vector<Rotations::Member> members;
    std::size_t taken = 0;
  };
  std::map<std::int64_t, Queue> queues;
  ProgressPoll poll(run);
  Rotations::Member agent = 0;
  for (const auto [frequency, count] : groups) {
    std::vector<Rotations::Member>& members = queues[frequency].members;
    problems::grow(members, static_cast<std::size_t>(count), run.poll());
    for (Rotations::Member& member : members) member = agent++;
    poll.step(32 + members.size());
  }
  std::vector<Rotations::Member> chosen;
  const auto take = [&](const std::vector<Covering::Group>& wanted) {
    chosen.clear();
    for (const auto [frequency, count] : wanted) {
      Queue& queue = queues.at(frequency);
      problems::for_each_index(static_cast<std::size_t>(count), run.poll(),
                               [&](std::size_t) { chosen.push_back(queue.members.at(queue.taken++)); });
    }
    poll.step(32 * wanted.size() + chosen.size());
  };
  for (const Fold& fold : std::span(folding.folds).first(stage.folds)) {
    for (std::int64_t rotation = 0; rotation < fold.rotations; ++rotation) {
      take(fold.members);
      queues[fold.frequency].members.push_back(rotations.form(chosen, run.poll()));
    }
  }
  take(stage.groups);
  return chosen;
}

}  // namespace pinmatch::engine
