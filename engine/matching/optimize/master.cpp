#include "engine/matching/optimize/master.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pinmatch::engine {
namespace {

constexpr double least_gain = 1e-11;  // of a reduced cost
constexpr double least_pivot = 1e-9;

}  // namespace

Master::Master(const std::vector<Bounds>& intervals)
    : rows_(intervals.size()), variables_(3 * rows_), inverse_((rows_ + 1) * (rows_ + 1)), duals_(rows_ + 1) {
  for (std::size_t row = 0; row < rows_; ++row) {
    const double nearest = std::clamp(0.0, intervals[row].lower, intervals[row].upper);
    variables_[3 * row].bounds = intervals[row];
    variables_[3 * row].value = nearest;
    const std::size_t basic = basis_.emplace_back(3 * row + (nearest == 0 ? 0 : nearest < 0 ? 1 : 2));
    if (nearest != 0) variables_[basic].value = std::abs(nearest);
    inverse_[row * (rows_ + 2)] = nearest > 0 ? 1 : -1;
  }
  basis_.push_back(3 * rows_ + add_matching(0, std::vector<double>(rows_)));
  variables_.back().value = inverse_.back() = 1;
  for (const std::size_t basic : basis_) variables_[basic].is_basic = true;
}

std::size_t Master::add_matching(double cost, std::vector<double> sums) {
  sums.push_back(1);
  auto place = variables_.end();
  if (matchings() < 2 * rows_ + 24) {
    place = variables_.emplace(place);
  } else {
    place = std::min_element(place - static_cast<std::ptrdiff_t>(matchings()), place,
                             [](const Variable& a, const Variable& b) {
                               return std::pair(a.is_basic, a.last_use) < std::pair(b.is_basic, b.last_use);
                             });
  }
  *place = {.cost = cost, .last_use = steps_, .sums = std::move(sums)};
  return static_cast<std::size_t>(place - variables_.begin()) - 3 * rows_;
}

void Master::set_box(std::size_t row, Bounds box) {
  variables_[3 * row + 1].cost = box.upper;
  variables_[3 * row + 2].cost = -box.lower;
}

double Master::value() const {
  double total = 0;
  for (const std::size_t basic : basis_) total += variables_[basic].cost * variables_[basic].value;
  return total;
}

// Of the variable's column with a vector that has an entry for each row and one more.
double Master::product(std::size_t variable, const double* vector) const {
  if (variable < 3 * rows_) return variable % 3 == 2 ? vector[variable / 3] : -vector[variable / 3];
  const std::vector<double>& sums = variables_[variable].sums;
  return std::inner_product(sums.begin(), sums.end(), vector, 0.0);
}

void Master::find_duals() {
  std::ranges::fill(duals_, 0);
  for (std::size_t place = 0; place <= rows_; ++place) {
    const double cost = variables_[basis_[place]].cost;
    for (std::size_t row = 0; row <= rows_; ++row) duals_[row] += cost * inverse_[place * (rows_ + 1) + row];
  }
}

std::optional<std::size_t> Master::find_entering(bool takes_first) const {
  std::optional<std::size_t> best;
  double most = least_gain;
  for (std::size_t index = 0; index < variables_.size() && !(best && takes_first); ++index) {
    const Variable& variable = variables_[index];
    if (variable.is_basic) continue;
    const double gain = product(index, duals_.data()) - variable.cost;  // by raising it
    const bool may_move =
        gain > 0 ? variable.value < variable.bounds.upper : variable.value > variable.bounds.lower;
    if (!may_move || std::abs(gain) <= most) continue;
    most = std::abs(gain);
    best = index;
  }
  return best;
}

void Master::pivot(std::size_t entering, int direction) {
  const std::size_t size = rows_ + 1;
  Variable& variable = variables_[entering];
  std::vector<double> column(size);
  double reach = variable.bounds.upper - variable.bounds.lower;
  std::optional<std::size_t> leaving;
  for (std::size_t place = 0; place < size; ++place) {
    column[place] = product(entering, &inverse_[place * size]);
    if (std::abs(column[place]) < least_pivot) continue;
    const Variable& basic = variables_[basis_[place]];
    const double room =
        direction * column[place] > 0 ? basic.value - basic.bounds.lower : basic.bounds.upper - basic.value;
    const double own = std::max(0.0, room) / std::abs(column[place]);
    if (own > reach || own == HUGE_VAL ||
        (own == reach && leaving && std::abs(column[place]) <= std::abs(column[*leaving])))
      continue;
    reach = own;
    leaving = place;
  }
  if (reach == HUGE_VAL) return;  // only rounding can make it look unbounded
  for (std::size_t place = 0; place < size; ++place)
    variables_[basis_[place]].value -= direction * reach * column[place];
  if (!leaving) {
    variable.value = direction > 0 ? variable.bounds.upper : variable.bounds.lower;
    return;
  }
  variable.value += direction * reach;
  variable.is_basic = true;
  Variable& old = variables_[std::exchange(basis_[*leaving], entering)];
  old.value = direction * column[*leaving] > 0 ? old.bounds.lower : old.bounds.upper;
  old.is_basic = false;
  old.last_use = steps_;
  double* const pivot_row = &inverse_[*leaving * size];
  for (std::size_t row = 0; row < size; ++row) pivot_row[row] /= column[*leaving];
  for (std::size_t place = 0; place < size; ++place) {
    if (place == *leaving || column[place] == 0) continue;
    for (std::size_t row = 0; row < size; ++row)
      inverse_[place * size + row] -= column[place] * pivot_row[row];
  }
}

void Master::solve(ProgressPoll& poll) {
  // After so many pivots it may be cycling, and follows Bland's choice of the entering variable.
  const std::size_t usual_pivots = 8 * rows_ + 16;
  find_duals();
  for (std::size_t pivots = 0; pivots < 4 * usual_pivots; ++pivots) {
    const std::size_t steps = (rows_ + 4) * (rows_ + matchings());
    steps_ += steps;
    poll.step(steps);
    const std::optional<std::size_t> entering = find_entering(pivots > usual_pivots);
    if (!entering) return;
    pivot(*entering, product(*entering, duals_.data()) > variables_[*entering].cost ? 1 : -1);
    find_duals();
  }
}

}  // namespace pinmatch::engine
