// The master program of Dantzig and Wolfe, which mixes the matchings that have been seen:
//
//   minimize    the sum of x(i) cost(i), + the sum of upper(j) over(j) - lower(j) under(j),
//   subject to  the sum of x(i) = 1,
//               the sum of x(i) sum(i, j) - over(j) + under(j) is within the interval of row j,
//               and x, over, under >= 0.
//
// Its duals are the Lagrange multipliers that look best by those matchings. The penalties confine multiplier
// j to the box from lower(j) to upper(j), without which the first ones would be wild (Marsten's boxstep
// method).
//
// It is solved by the revised simplex method with a dense inverse, in floating point. Nothing rests on its
// being right: any multipliers give a valid bound.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

class Master {
 public:
  struct Bounds {
    double lower;
    double upper;
  };

  // All numbers should be of about the size 1. The first matching has the cost 0 and the sums 0.
  explicit Master(const std::vector<Bounds>& intervals);

  // Returns its number, which may be that of an old one that has long been out of use.
  std::size_t add_matching(double cost, std::vector<double> sums);

  void set_box(std::size_t row, Bounds box);
  void solve(ProgressPoll& poll);

  double value() const;
  double multiplier(std::size_t row) const { return -duals_[row]; }

  // By how much the mix passes the row's interval; negative if it falls short.
  double excess(std::size_t row) const {
    return variables_[3 * row + 1].value - variables_[3 * row + 2].value;
  }

  std::size_t matchings() const { return variables_.size() - 3 * rows_; }
  double share(std::size_t matching) const { return variables_[3 * rows_ + matching].value; }
  std::uint64_t steps() const { return steps_; }

 private:
  // Each row has three, its sum, `over` and `under`, and the matchings follow.
  struct Variable {
    double cost = 0;
    Bounds bounds{0, HUGE_VAL};
    double value = 0;
    bool is_basic = false;
    std::uint64_t last_use = 0;
    std::vector<double> sums{};  // of a matching, and then 1
  };

  double product(std::size_t variable, const double* vector) const;
  void find_duals();
  std::optional<std::size_t> find_entering(bool takes_first) const;
  void pivot(std::size_t entering, int direction);

  std::size_t rows_;
  std::vector<Variable> variables_;
  std::vector<std::size_t> basis_;
  std::vector<double> inverse_;  // by rows
  std::vector<double> duals_;
  std::uint64_t steps_ = 0;
};

}  // namespace pinmatch::engine
