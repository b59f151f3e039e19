// A goal as a linear program over matchings: minimize the cost, with some sums, the rows, each within an
// interval. It reads the edges from the user's graph, since a dense one is mostly looked at and never copied.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/presolve/problem.hpp"
#include "problems/goals.hpp"

namespace pinmatch::engine {

struct Interval {
  // An end that the goal leaves open is one that no matching can pass.
  Wide least;
  Wide most;
  bool has_least;
  bool has_most;

  Wide distance_to(Wide value) const { return std::max({least - value, value - most, Wide{0}}); }
};

// Lagrange multipliers as whole numbers. An edge's price is `scale` times its cost, plus each row's
// multiplier times what the edge adds to that row.
struct Tariff {
  Wide scale = 1;
  std::vector<Wide> multipliers;

  // The most that the multipliers charge a matching whose rows are within these intervals.
  Wide charge(std::span<const Interval> intervals) const;
};

// The rows are those of the colours, then the weight's and the size's if there are such.
class Model {
 public:
  static constexpr std::uint32_t no_row = ~std::uint32_t{0};

  // The graph must outlive it. The size of the matching is set afterwards.
  Model(const Multigraph& graph, const Goal& goal, Run& run);

  // Nothing means any size. A size that covers a whole side needs no row.
  void set_size(std::optional<std::int64_t> edges, bool is_largest);

  const Multigraph& graph() const { return *graph_; }
  Vertex left() const { return static_cast<Vertex>(graph_->left_vertices()); }
  bool is_optional(Vertex vertex) const { return vertex < left() ? is_left_optional_ : is_right_optional_; }
  std::optional<std::int64_t> size() const { return size_; }
  bool is_largest() const { return is_largest_; }

  const std::vector<Interval>& intervals() const { return intervals_; }
  std::size_t colour_rows() const { return colours_.size(); }
  std::int64_t colour_of_row(std::size_t row) const { return colours_[row]; }
  std::uint32_t weight_row() const { return weight_row_; }
  std::uint32_t size_row() const { return size_row_; }
  bool has_row_for_its_size() const { return size_ && size_row_ != no_row; }
  bool has_only_a_weight() const { return colours_.empty() && !has_row_for_its_size(); }

  // These take an edge's index in the graph. The cost is negated for a goal that maximizes it, and is 0
  // without an objective.
  int sign() const { return sign_; }
  Wide cost(std::uint32_t edge) const { return sign_ * Wide{graph_->cost(edge)}; }
  std::int64_t weight(std::uint32_t edge) const { return graph_->edges()[edge].value; }
  std::uint32_t colour_row(std::uint32_t edge) const {
    return colour_rows_.empty() ? no_row : colour_rows_[edge];
  }

  // Adds what the edge adds to each row, times `factor`.
  void add_to(std::span<Wide> sums, std::uint32_t edge, int factor) const {
    if (const std::uint32_t row = colour_row(edge); row != no_row) sums[row] += factor;
    if (weight_row_ != no_row) sums[weight_row_] += factor * Wide{weight(edge)};
    if (size_row_ != no_row) sums[size_row_] += factor;
  }

  Wide price(const Tariff& tariff, std::uint32_t edge) const {
    Wide price = tariff.scale * cost(edge);
    if (const std::uint32_t row = colour_row(edge); row != no_row) price += tariff.multipliers[row];
    if (weight_row_ != no_row) price += tariff.multipliers[weight_row_] * weight(edge);
    return size_row_ == no_row ? price : price + tariff.multipliers[size_row_];
  }

  // No edge's cost, part of a row, or price is further from 0. The first two are at least 1.
  Wide largest_cost() const { return largest_cost_; }
  Wide largest_in(std::size_t row) const { return row == weight_row_ ? largest_weight_ : 1; }
  Wide largest_price(const Tariff& tariff) const;

  // No matching costs more, and the costs of all are multiples of the step.
  Wide most_cost() const { return sign_ == 0 ? 0 : largest_cost_ * problems::most_edges(*graph_); }
  Wide cost_step() const { return cost_step_; }

  // Whether there is a row for the weight, and each edge's cost in the graph is its weight.
  bool costs_its_weight() const { return costs_its_weight_; }

  // From multipliers in units of cost.
  Tariff tariff_of(std::span<const double> multipliers) const;

 private:
  void add_colour_rows(const Goal& goal, Run& run);
  void add_row(const Range& range, Wide least, Wide most);

  const Multigraph* graph_;
  int sign_;
  std::vector<std::int64_t> colours_;
  std::vector<std::uint32_t> colour_rows_;
  std::vector<Interval> intervals_;
  std::uint32_t weight_row_ = no_row;
  std::uint32_t size_row_ = no_row;
  std::optional<std::int64_t> size_;
  bool is_largest_ = false;
  bool is_left_optional_ = true;
  bool is_right_optional_ = true;
  Wide largest_cost_ = 1;
  Wide largest_weight_ = 1;
  Wide cost_step_ = 1;
  bool costs_its_weight_ = false;
};

}  // namespace pinmatch::engine
