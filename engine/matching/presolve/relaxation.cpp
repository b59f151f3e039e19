#include "engine/matching/presolve/relaxation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>
#include <utility>

#include "engine/matching/presolve/cheapest.hpp"
#include "engine/matching/presolve/nearest_point.hpp"
#include "engine/matching/presolve/reasons.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench matching` shows the effect of these, in the families near and past the boundary.
constexpr double largest_price = 0x1p24;        // rounding then turns a direction by far less than 1/n
constexpr double least_distance = 1e-4;         // any nearer, and the goal counts as within the hull
constexpr std::size_t most_corners = 256;       // each costs more than the one before
constexpr std::size_t least_share_dropped = 8;  // an eighth of the edges

Wide magnitude(Wide value) { return value < 0 ? -value : value; }

// The target lies on one side of the matching at hand, so only the extreme on that side can refute it. The
// other is wanted too if it may be nearer.
Relaxation relax_weight(const Problem& problem, const Adjacency& adjacency, Run& run) {
  const std::vector<std::int64_t> weights = values_of(problem);
  const Wide excess = excess_of(problem, edges_of_mates(problem)).front();
  const auto cheapest = CheapestMatching::of(problem, adjacency, CheapestMatching::largest_of(weights), run);
  const auto solve = [&](int sign) {
    cheapest->solve({weights, sign});
    return Relaxation{{sign},
                      cheapest->duals(),
                      2 * price_of_goal(problem, {sign}) - cheapest->total(),
                      cheapest->matching()};
  };
  const int sign = excess > 0 ? 1 : -1;
  Relaxation best = solve(sign);
  if (best.slack > 2 * magnitude(excess)) {
    if (Relaxation other = solve(-sign); other.slack < best.slack) best = std::move(other);
  }
  best.steps = cheapest->steps();
  return best;
}

// Wolfe's algorithm on the matchings' counts less the goal. Its point gives the prices, and the cheapest
// matching the next corner.
class CountRelaxation {
 public:
  CountRelaxation(const Problem& problem, const Adjacency& adjacency, Run& run)
      : problem_(&problem),
        poll_(run),
        cheapest_(CheapestMatching::of(problem, adjacency, static_cast<Wide>(largest_price), run)) {}

  Relaxation solve(double most_steps) {
    hull_.add(note(edges_of_mates(*problem_)), poll_);
    do {
      best_.is_finished = !try_prices(rounded_prices(largest_price)) ||
                          dot(hull_.point(), hull_.point()) < least_distance * least_distance;
    } while (!best_.is_finished && steps() < most_steps);
    if (best_.refutes()) simplify();
    best_.steps = static_cast<std::uint64_t>(steps());
    return std::move(best_);
  }

 private:
  using Point = NearestPoint::Point;

  double steps() const { return static_cast<double>(cheapest_->steps() + hull_.steps()); }

  Point note(std::vector<EdgeIndex> matching) {
    const std::vector<Wide> excess = excess_of(*problem_, matching);
    Point corner(excess.begin(), excess.end());
    if (const double square = dot(corner, corner); square < least_square_) {
      least_square_ = square;
      best_.matching = std::move(matching);
    }
    return corner;
  }

  // From 0 to `top`.
  Multipliers rounded_prices(double top) const {
    const auto [least, most] = std::ranges::minmax(hull_.point());
    Multipliers prices;
    for (const double entry : hull_.point())
      prices.push_back(most > least ? std::llround((entry - least) / (most - least) * top) : 0);
    return prices;
  }

  Wide slack_under(const Multipliers& prices) {
    cheapest_->solve({edge_prices(*problem_, prices)});
    return 2 * price_of_goal(*problem_, prices) - cheapest_->total();
  }

  void keep(const Multipliers& prices, Wide slack) {
    best_.prices = prices;
    best_.duals = cheapest_->duals();
    best_.slack = slack;
  }

  // Returns whether to go on.
  bool try_prices(const Multipliers& prices) {
    const Wide slack = slack_under(prices);

    if (best_.prices.empty() || slack < best_.slack) keep(prices, slack);
    if (slack < 0) return false;
    Point corner = note(cheapest_->matching());
    return least_square_ > 0 && hull_.corners().size() < most_corners && hull_.add(std::move(corner), poll_);
  }

  // Small prices make a reason that a person can read. The corners show which are hopeless.
  void simplify() {
    constexpr int most_tries = 4;
    constexpr int largest_readable = 10'000;
    for (int top = 1, tries = 0; top < largest_readable && tries < most_tries; top += 1 + top / 8) {
      const Multipliers prices = rounded_prices(top);
      const Point direction(prices.begin(), prices.end());
      if (std::ranges::any_of(hull_.corners(),
                              [&](const Point& corner) { return dot(corner, direction) <= 0; }))
        continue;
      if (const Wide slack = slack_under(prices); slack < 0) return keep(prices, slack);
      top *= 6;
      ++tries;
    }
  }

  const Problem* problem_;
  ProgressPoll poll_;
  std::unique_ptr<CheapestMatching> cheapest_;
  NearestPoint hull_;
  Relaxation best_;
  double least_square_ = HUGE_VAL;
};

}  // namespace

EdgeCosts Relaxation::costs(const Problem& problem, std::vector<std::int64_t>& storage) const {
  storage = problem.by_colour ? edge_prices(problem, prices) : values_of(problem);
  return {storage, problem.by_colour ? 1 : static_cast<int>(prices.front())};
}

Relaxation relax(const Problem& problem, const Adjacency& adjacency, double most_steps, Run& run) {
  return problem.by_colour ? CountRelaxation(problem, adjacency, run).solve(most_steps)
                           : relax_weight(problem, adjacency, run);
}

double relaxation_bytes(const Problem& problem) {
  const auto colours = static_cast<double>(problem.constraints.size());
  return 256 * colours + 24 * colours * std::min<double>(colours, most_corners);
}

std::string conclude(const Problem& problem, const Relaxation& relaxation, Proof& proof) {
  assert(relaxation.refutes());
  proof.add_prices(problem, relaxation.prices, relaxation.duals);
  return bound_reason(problem, relaxation.prices, relaxation.duals.total / 2);
}

bool drop_costly_edges(Problem& problem, const Relaxation& relaxation, Proof& proof, Run& run) {
  std::vector<std::int64_t> storage;
  std::vector<bool> marked(problem.edges.size());
  mark_too_costly(problem, relaxation.costs(problem, storage), relaxation.duals,
                  price_of_goal(problem, relaxation.prices), marked, run);
  const auto count = static_cast<std::size_t>(std::count(marked.begin(), marked.end(), true));
  if (count * least_share_dropped <= marked.size()) return false;
  proof.add_prices(problem, relaxation.prices, relaxation.duals);
  erase_edges(problem, marked);
  return problem.narrowed = true;
}

}  // namespace pinmatch::engine
