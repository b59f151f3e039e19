// Each load, count and total is a sum over the edges. A branch ends when one of them can no longer be in its
// range, whatever the remaining edges do.
#include "engine/matching/primal/edge_uses.hpp"

#include <algorithm>
#include <functional>
#include <optional>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

constexpr std::size_t most_edges_backtracked = 256;
constexpr std::size_t most_amounts_tried = std::size_t{1} << 21U;

class UseSearch {
 public:
  UseSearch(const problems::Remainder& remainder, Run& run)
      : poll_(run), terms_(remainder.limits().graph().edges().size()), amounts_(terms_.size()) {
    const problems::Limits& limits = remainder.limits();
    const Multigraph& graph = limits.graph();
    const Goal& goal = limits.goal();
    for (std::size_t edge = 0; edge < terms_.size(); ++edge) uses_.push_back(remainder.uses(edge));
    const auto add_sum = [&](const Range& range, const std::function<Wide(std::size_t)>& coefficient_of) {
      Sum sum{range.least ? *range.least : -far, range.most ? *range.most : far};
      for (std::size_t edge = 0; edge < terms_.size(); ++edge) {
        const Wide coefficient = coefficient_of(edge);
        const Wide forced = coefficient * limits.of_edge(edge).least;
        sum.lowest += forced + std::min<Wide>(coefficient, 0) * uses_[edge];
        sum.highest += forced + std::max<Wide>(coefficient, 0) * uses_[edge];
        if (coefficient != 0) terms_[edge].push_back({coefficient, sums_.size()});
      }
      sums_.push_back(sum);
    };
    const int sign = goal.objective == Goal::Objective::maximize ? -1 : 1;
    add_sum({}, [&](std::size_t edge) {
      return goal.objective == Goal::Objective::none ? 0 : sign * Wide{graph.cost(edge)};
    });
    add_sum(goal.weight, [&](std::size_t edge) { return graph.edges()[edge].value; });
    if (goal.size == Goal::Size::exact) add_sum({goal.edges, goal.edges}, [](std::size_t) { return 1; });
    for (const auto& count : goal.counts)
      add_sum(count.second, [&](std::size_t edge) { return graph.colour(edge) == count.first ? 1 : 0; });
    for (std::size_t vertex = 0; vertex < limits.vertices(); ++vertex) {
      add_sum(limits.of_vertex(vertex).range(), [&](std::size_t edge) {
        return limits.ends_of(edge).first == vertex || limits.ends_of(edge).second == vertex ? 1 : 0;
      });
    }
  }

  EdgeUses solve() {
    if (std::ranges::all_of(sums_, &Sum::is_possible)) descend(0);
    EdgeUses uses{tried_ < most_amounts_tried, best_.has_value()};
    for (std::size_t edge = 0; best_ && edge < best_->size(); ++edge) {
      if ((*best_)[edge] == 0) continue;
      uses.edges.push_back(edge);
      uses.amounts.push_back((*best_)[edge]);
    }
    return uses;
  }

 private:
  static constexpr Wide far = Wide{1} << 126U;

  struct Sum {
    Wide least;
    Wide most;
    Wide lowest = 0;  // that it can still come to
    Wide highest = 0;

    bool is_possible() const { return lowest <= most && highest >= least; }
  };

  struct Term {
    Wide coefficient;
    std::size_t sum;
  };

  // Moves the ends of the edge's range of uses by so much.
  void move_ends(std::size_t edge, std::int64_t lower, std::int64_t upper) {
    for (const auto& [coefficient, sum] : terms_[edge]) {
      sums_[sum].lowest += coefficient * (coefficient > 0 ? lower : upper);
      sums_[sum].highest += coefficient * (coefficient > 0 ? upper : lower);
    }
  }

  void descend(std::size_t edge) {
    Sum& cost = sums_.front();
    if (edge == terms_.size()) {
      best_ = amounts_;
      cost.most = cost.lowest - 1;
      return;
    }
    for (std::int64_t amount = 0; amount <= uses_[edge] && tried_ < most_amounts_tried; ++amount, ++tried_) {
      poll_.step(32);
      move_ends(edge, amounts_[edge] = amount, amount - uses_[edge]);
      if (cost.is_possible() &&
          std::ranges::all_of(terms_[edge], [&](const Term& term) { return sums_[term.sum].is_possible(); }))
        descend(edge + 1);
      move_ends(edge, -amount, uses_[edge] - amount);
    }
  }

  ProgressPoll poll_;
  std::vector<Sum> sums_;  // the cost comes first
  std::vector<std::vector<Term>> terms_;
  std::vector<std::int64_t> uses_;
  std::vector<std::int64_t> amounts_;
  std::optional<std::vector<std::int64_t>> best_;
  std::size_t tried_ = 0;
};

}  // namespace

EdgeUses enumerate_edge_uses(const problems::Remainder& remainder, Run& run) {
  const problems::Limits& limits = remainder.limits();
  if (std::max({limits.graph().edges().size(), limits.vertices(), limits.goal().counts.size()}) >
      most_edges_backtracked)
    return {};
  return UseSearch(remainder, run).solve();
}

}  // namespace pinmatch::engine
