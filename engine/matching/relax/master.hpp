// The master problem of the proximal bundle method, which mixes the matchings that have been seen:
//
//   minimize    the sum of x(i) cost(i), + centre . g + step |g|^2 / 2,
//   where       g(j) = the sum of x(i) sum(i, j), - y(j),
//   subject to  the shares x(i) >= 0 sum to 1, and y(j) is within the range of row j.
//
// The multipliers centre + step g are those that look best by these matchings, less a penalty on their
// distance from the centre. Without costs and with the centre 0, g is the point of the matchings' convex hull
// that is nearest to the ranges, as in Wolfe's algorithm (1976).
//
// It is solved by an active-set method on a QR factorization, in floating point. With m rows, a variable
// enters in O(m^2) time and leaves in at most O(m^3). Nothing rests on its being right: any multipliers give
// a valid bound.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

class Master {
 public:
  using Point = std::vector<double>;

  struct Range {
    double least;  // either end may be infinite
    double most;
  };

  // It keeps so many matchings, or more if all are in the mix.
  Master(const std::vector<Range>& ranges, std::size_t capacity);

  // Returns its number, which may be that of an old one that has long been out of use.
  std::size_t add_matching(double cost, Point sums);

  // Starts from the last solution. There must be a matching.
  void solve(std::span<const double> centre, double step, ProgressPoll& poll);

  const Point& multipliers() const { return multipliers_; }

  // The bound that these multipliers would give if there were no other matchings.
  double bound_under(std::span<const double> multipliers) const;

  // Whether the multipliers charge every matching more than the ranges.
  bool separates(std::span<const double> multipliers) const;

  // The entry of g for a row, or 0 if it is within the rounding of the mix's sums.
  double excess(std::size_t row) const;

  std::size_t matchings() const { return variables_.size() - rows_; }
  double share(std::size_t matching) const { return variables_[rows_ + matching].value; }
  std::size_t free_variables() const { return free_.size(); }
  std::uint64_t steps() const { return steps_; }

 private:
  // The y come first, and then the shares.
  struct Variable {
    Range range;
    double value = 0;
    bool is_free = false;
    std::uint64_t last_use = 0;
    double cost = 0;
    Point sums{};
  };

  bool is_share(std::size_t variable) const { return variable >= rows_; }
  const Variable& base() const { return variables_[free_.front()]; }
  double extra_cost(std::size_t variable) const;
  double price_of_ranges(std::span<const double> multipliers) const;
  void spend(std::size_t steps, ProgressPoll& poll);
  Point orthogonalize(Point& vector) const;
  Point solve_triangle(Point parts) const;
  std::optional<Point> factorize(ProgressPoll& poll);
  Point newton_step(std::span<const double> centre, double step);
  std::optional<std::size_t> move(Point direction, double most);
  std::optional<std::size_t> find_entering() const;

  std::size_t rows_;
  std::size_t capacity_;
  std::vector<Variable> variables_;
  Point multipliers_;
  std::uint64_t steps_ = 0;

  // The variables that are not held at an end of their range. The first, the base, is a share, and takes up
  // the changes of the other shares. The others' columns, less the base's for a share, are Q R.
  std::vector<std::size_t> free_;
  std::vector<Point> q_;  // both by columns, as far as they are known
  std::vector<Point> r_;
};

}  // namespace pinmatch::engine
