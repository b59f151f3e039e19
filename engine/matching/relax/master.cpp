#include "engine/matching/relax/master.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace pinmatch::engine {
namespace {

// All are relative, since the sums of a row may be of any size.
constexpr double least_height = 1e-9;      // of a column over the others, for it to be independent
constexpr double least_gain = 1e-10;       // of a variable that enters
constexpr double least_remainder = 1e-13;  // of a projection
constexpr double least_relative_excess = 1e-7;

// In four parts, which the processor overlaps.
double dot(std::span<const double> a, std::span<const double> b) {
  std::array<double, 4> parts{};
  std::size_t i = 0;
  for (; i + 4 <= a.size(); i += 4) {
    for (std::size_t part = 0; part < 4; ++part) parts[part] += a[i + part] * b[i + part];
  }
  for (; i < a.size(); ++i) parts[0] += a[i] * b[i];
  return parts[0] + parts[1] + parts[2] + parts[3];
}

void add_multiple(std::span<double> total, double factor, std::span<const double> other) {
  for (std::size_t i = 0; i < total.size(); ++i) total[i] += factor * other[i];
}

}  // namespace

Master::Master(const std::vector<Range>& ranges, std::size_t capacity)
    : rows_(ranges.size()), capacity_(capacity), multipliers_(rows_) {
  variables_.reserve(rows_ + std::min<std::size_t>(capacity, 16));
  for (const Range& range : ranges) variables_.push_back({range});
}

std::size_t Master::add_matching(double cost, Point sums) {
  auto place = std::min_element(variables_.begin() + static_cast<std::ptrdiff_t>(rows_), variables_.end(),
                                [](const Variable& a, const Variable& b) {
                                  return std::pair(a.is_free, a.last_use) < std::pair(b.is_free, b.last_use);
                                });
  if (matchings() < capacity_ || place->is_free) place = variables_.emplace(variables_.end());
  *place = {{0, HUGE_VAL}, 0, false, steps_, cost, std::move(sums)};
  if (!free_.empty()) return static_cast<std::size_t>(place - variables_.begin()) - rows_;
  place->value = 1;
  variables_[free_.emplace_back(rows_)].is_free = true;
  for (std::size_t row = 0; row < rows_; ++row) {
    Variable& y = variables_[row];
    y.value = std::clamp(place->sums[row], y.range.least, y.range.most);
    y.is_free = y.range.least < y.value && y.value < y.range.most;
    if (y.is_free) free_.push_back(row);
  }
  return 0;
}

double Master::extra_cost(std::size_t variable) const {
  return is_share(variable) ? variables_[variable].cost - base().cost : 0;
}

void Master::spend(std::size_t steps, ProgressPoll& poll) {
  steps_ += steps;
  poll.step(steps);
}

// Subtracts from the vector its parts along Q, and returns those. One pass of Gram and Schmidt leaves
// rounding errors that would swamp a small remainder, and two do not.
Master::Point Master::orthogonalize(Point& vector) const {
  Point parts(q_.size());
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < q_.size(); ++i) {
      const double part = dot(vector, q_[i]);
      parts[i] += part;
      add_multiple(vector, -part, q_[i]);
    }
  }
  return parts;
}

// The x with R x = parts.
Master::Point Master::solve_triangle(Point parts) const {
  for (std::size_t i = r_.size(); i-- > 0;) {
    parts[i] /= r_[i][i];
    add_multiple(std::span(parts).first(i), -parts[i], r_[i]);
  }
  return parts;
}

// Extends Q and R to all free variables. If a column depends on those before it, this returns a direction
// that leaves g as it is and does not raise the cost.
std::optional<Master::Point> Master::factorize(ProgressPoll& poll) {
  while (q_.size() + 1 < free_.size()) {
    const std::size_t variable = free_[q_.size() + 1];
    Point column = is_share(variable) ? variables_[variable].sums : Point(rows_);
    is_share(variable) ? add_multiple(column, -1, base().sums) : static_cast<void>(column[variable] = -1);
    const double length = std::sqrt(dot(column, column));
    Point parts = orthogonalize(column);
    const double height = std::sqrt(dot(column, column));
    spend((q_.size() + 2) * rows_ / 2 + 32, poll);
    if (height <= least_height * length) {
      Point direction = solve_triangle(std::move(parts));
      direction.push_back(-1);
      double slope = 0;
      for (std::size_t i = 0; i < direction.size(); ++i) slope += direction[i] * extra_cost(free_[i + 1]);
      for (double& entry : direction) entry = slope < 0 ? entry : -entry;
      return direction;
    }
    for (double& entry : column) entry /= height;
    q_.push_back(std::move(column));
    r_.emplace_back(std::move(parts)).push_back(height);
  }
  return std::nullopt;
}

// Returns the way to the optimum over the free variables, whatever their ranges, and sets the multipliers
// there. Those come from the factors, since step times g would magnify the rounding of g.
Master::Point Master::newton_step(std::span<const double> centre, double step) {
  Point away = base().sums;
  for (std::size_t row = 0; row < rows_; ++row) away[row] -= variables_[row].value;
  const double square = dot(away, away);
  Point parts = orthogonalize(away);
  multipliers_.assign(centre.begin(), centre.end());
  const Point centre_parts = dot(centre, centre) > 0 ? orthogonalize(multipliers_) : Point(q_.size());
  if (dot(away, away) > least_remainder * least_remainder * square) add_multiple(multipliers_, step, away);
  Point cost_parts;
  for (std::size_t i = 0; i < q_.size(); ++i) {
    cost_parts.push_back((extra_cost(free_[i + 1]) - dot(cost_parts, r_[i])) / r_[i][i]);
    add_multiple(multipliers_, -cost_parts[i], q_[i]);
    parts[i] = -parts[i] - (cost_parts[i] + centre_parts[i]) / step;
  }
  Point direction = solve_triangle(std::move(parts));
  for (std::size_t i = 0; i < direction.size(); ++i) {
    if (is_share(free_[i + 1])) direction[i] -= variables_[free_[i + 1]].value;
  }
  return direction;
}

// The direction is for the free variables after the base. Moves by up to `most` times that, and returns the
// variable that reaches an end of its range first, which is then no longer free.
std::optional<std::size_t> Master::move(Point direction, double most) {
  double of_base = 0;
  for (std::size_t i = 0; i < direction.size(); ++i) of_base -= is_share(free_[i + 1]) ? direction[i] : 0;
  direction.insert(direction.begin(), of_base);
  const auto end_of = [&](std::size_t i) {
    return direction[i] > 0 ? variables_[free_[i]].range.most : variables_[free_[i]].range.least;
  };
  std::optional<std::size_t> place;
  for (std::size_t i = 0; i < direction.size(); ++i) {
    const double own = direction[i] == 0 ? HUGE_VAL : (end_of(i) - variables_[free_[i]].value) / direction[i];
    if (own < most) most = std::max(0.0, own), place = i;
  }
  if (!place && most == HUGE_VAL) place = direction.size() - 1;  // only rounding can make it look unbounded
  for (std::size_t i = 0; i < direction.size() && most < HUGE_VAL; ++i)
    variables_[free_[i]].value += most * direction[i];
  if (!place) return std::nullopt;
  const std::size_t leaving = free_[*place];
  if (most < HUGE_VAL) variables_[leaving].value = end_of(*place);
  variables_[leaving].is_free = false;
  variables_[leaving].last_use = steps_;
  free_.erase(free_.begin() + static_cast<std::ptrdiff_t>(*place));
  if (*place == 0)
    std::iter_swap(free_.begin(),
                   std::ranges::find_if(free_, [&](std::size_t each) { return is_share(each); }));
  q_.resize(std::min(q_.size(), std::max<std::size_t>(*place, 1) - 1));
  r_.resize(q_.size());
  return leaving;
}

std::optional<std::size_t> Master::find_entering() const {
  std::optional<std::size_t> best;
  double most = least_gain * std::sqrt(dot(multipliers_, multipliers_));
  for (std::size_t row = 0; row < rows_; ++row) {
    const Variable& y = variables_[row];
    const bool may_move = multipliers_[row] > 0 ? y.value < y.range.most : y.value > y.range.least;
    if (y.is_free || !may_move || std::abs(multipliers_[row]) <= most) continue;
    most = std::abs(multipliers_[row]);
    best = row;
  }
  if (best) return best;
  const double of_base = dot(multipliers_, base().sums);
  double size = 0;
  for (std::size_t row = 0; row < rows_; ++row) size += std::abs(multipliers_[row] * base().sums[row]);
  most = 0;
  for (std::size_t variable = rows_; variable < variables_.size(); ++variable) {
    if (variables_[variable].is_free) continue;
    const double gain = of_base - dot(multipliers_, variables_[variable].sums) - extra_cost(variable);
    if (gain <= std::max(most, least_gain * (size + std::abs(extra_cost(variable))))) continue;
    most = gain;
    best = variable;
  }
  return best;
}

void Master::solve(std::span<const double> centre, double step, ProgressPoll& poll) {
  // Only rounding can make a variable leave as soon as it has entered, or the changes go on for so long.
  std::optional<std::size_t> entered;
  bool is_stuck = false;
  for (std::size_t changes = 0;; ++changes) {
    std::optional<Point> level = factorize(poll);
    const std::optional<std::size_t> left =
        level ? move(std::move(*level), HUGE_VAL) : move(newton_step(centre, step), 1);
    spend((2 * q_.size() + matchings()) * (rows_ + 4) / 2 + 64, poll);
    is_stuck = is_stuck || (left && left == entered) || changes > 16 * rows_ + 64;
    entered = left || is_stuck ? std::nullopt : find_entering();
    if (!left && !entered) break;
    if (entered) variables_[free_.emplace_back(*entered)].is_free = true;
  }
  for (std::size_t row = 0; row < rows_; ++row) {
    const Variable& y = variables_[row];
    if (y.is_free || std::isinf(multipliers_[row] > 0 ? y.range.most : y.range.least) ||
        !std::isfinite(multipliers_[row]))
      multipliers_[row] = 0;
  }
}

double Master::price_of_ranges(std::span<const double> multipliers) const {
  double price = 0;
  for (std::size_t row = 0; row < rows_; ++row) {
    const Range& range = variables_[row].range;
    if (multipliers[row] != 0) price += multipliers[row] * (multipliers[row] > 0 ? range.most : range.least);
  }
  return price;
}

double Master::bound_under(std::span<const double> multipliers) const {
  double least = HUGE_VAL;
  for (const Variable& matching : std::span(variables_).subspan(rows_))
    least = std::min(least, matching.cost + dot(multipliers, matching.sums));
  return least - price_of_ranges(multipliers);
}

bool Master::separates(std::span<const double> multipliers) const {
  const double price = price_of_ranges(multipliers);
  return std::all_of(variables_.begin() + static_cast<std::ptrdiff_t>(rows_), variables_.end(),
                     [&](const Variable& matching) { return dot(multipliers, matching.sums) > price; });
}

double Master::excess(std::size_t row) const {
  double total = -variables_[row].value;
  double size = 0;
  for (const std::size_t variable : free_) {
    if (!is_share(variable)) continue;
    total += variables_[variable].value * variables_[variable].sums[row];
    size += std::abs(variables_[variable].value * variables_[variable].sums[row]);
  }
  return std::abs(total) > least_relative_excess * size ? total : 0;
}

}  // namespace pinmatch::engine
