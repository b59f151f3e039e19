#include "engine/matching/oracle/small_table.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench assignment` shows the effect of these.
constexpr std::size_t most_table_cells = 1U << 16U;
// Real costs fill their 64 bits, so the exact solver takes 128 and is slower. See `scripts/bench python`.
constexpr std::size_t most_cells_of_long_costs = 1U << 19U;
constexpr Wide least_long_cost = Wide{1} << 56U;
constexpr std::size_t most_cells_per_edge = 4;
// Of the rows, after the columns have chosen; for random costs it is 1/e.
constexpr double most_share_left = 0.9;
constexpr int most_near_ties = 4;  // in a row

using FloatLanes = float __attribute__((vector_size(16), aligned(4), may_alias));
constexpr std::size_t float_lanes = 4;
constexpr float unreached = HUGE_VALF;

FloatLanes lesser(FloatLanes a, FloatLanes b) { return a < b ? a : b; }

// The rows are the smaller side. An empty cell, and one that pads a row, costs infinitely much.
class SmallTable {
 public:
  SmallTable(const Multigraph& graph, int sign, std::size_t rows, std::size_t columns)
      : graph_(&graph),
        sign_(sign),
        is_turned_(std::cmp_greater(graph.left_vertices(), rows)),
        rows_(rows),
        columns_(columns),
        width_((columns + float_lanes - 1) / float_lanes * float_lanes),
        costs_(rows * width_, unreached),
        edges_(costs_.size()),
        potentials_(width_),
        row_of_(columns, none),
        column_of_(rows, none) {
    const std::span<const Multigraph::Edge> edges = graph.edges();
    const std::size_t left_stride = is_turned_ ? 1 : width_;
    const std::size_t right_stride = is_turned_ ? width_ : 1;
    for (std::uint32_t index = 0; index < edges.size(); ++index) {
      const std::size_t cell = static_cast<std::size_t>(edges[index].u) * left_stride +
                               static_cast<std::size_t>(edges[index].v) * right_stride;
      const float cost = static_cast<float>(sign) * static_cast<float>(graph.cost(index));
      if (cost >= costs_[cell]) continue;
      costs_[cell] = cost;
      edges_[cell] = index;
    }
  }

  bool solve(ProgressPoll& poll) {
    // A column that may stay free needs the potential 0.
    if (rows_ == columns_) {
      if (!reduce_columns(std::vector<float>(rows_))) return false;
      // If a few rows are the cheapest in all columns, the rows are put on a par first.
      if (static_cast<double>(std::ranges::count(column_of_, none)) >
          most_share_left * static_cast<double>(rows_))
        reduce_columns(row_means());
    }
    for (std::size_t column = 0; column < columns_; ++column) {
      if (row_of_[column] == none) free_.push_back(column);
    }
    for (std::size_t row = 0; row < rows_; ++row) {
      if (column_of_[row] == none && !augment_from(row, poll)) return false;
    }
    return true;
  }

  TableGuess guess(double largest) const {
    TableGuess guess{
        {}, std::vector<Wide>(rows_ + columns_), std::vector<Vertex>(rows_ + columns_, no_vertex)};
    const std::size_t first_row = is_turned_ ? columns_ : 0;
    const std::size_t first_column = is_turned_ ? 0 : rows_;
    const auto rounding = static_cast<float>(largest < 0x1p20 ? 0 : largest * 0x1p-20);
    for (std::size_t row = 0; row < rows_; ++row) {
      const std::size_t own = column_of_[row];
      guess.edges.push_back(edges_[row * width_ + own]);
      guess.potentials[first_column + own] = 2 * static_cast<Wide>(potentials_[own]);
      guess.potentials[first_row + row] =
          Wide{graph_->cost(guess.edges.back())} * 2 * sign_ - guess.potentials[first_column + own];
      guess.mates[first_row + row] = static_cast<Vertex>(first_column + own);
      guess.mates[first_column + own] = static_cast<Vertex>(first_row + row);
      const float near = net_cost(row, own) + rounding;
      int ties = rounding > 0 ? 0 : most_near_ties;
      for (std::size_t column = 0; column < columns_ && ties < most_near_ties; ++column) {
        if (net_cost(row, column) > near) continue;
        guess.edges.push_back(edges_[row * width_ + column]);
        ++ties;
      }
    }
    return guess;
  }

 private:
  static constexpr std::size_t none = ~std::size_t{0};

  // A row of the tree of shortest paths, with the distance of its column.
  struct Visit {
    std::size_t row;
    float distance;
  };

  static FloatLanes& lanes_at(std::vector<float>& numbers, std::size_t place) {
    return *reinterpret_cast<FloatLanes*>(&numbers[place]);
  }
  float net_cost(std::size_t row, std::size_t column) const {
    return costs_[row * width_ + column] - potentials_[column];
  }

  std::vector<float> row_means() const {
    std::vector<float> means;
    for (std::size_t row = 0; row < rows_; ++row) {
      float sum = 0;
      float cells = 0;
      for (const float cost : std::span(costs_).subspan(row * width_, columns_)) {
        sum += cost == unreached ? 0 : cost;
        cells += cost == unreached ? 0.0F : 1.0F;
      }
      means.push_back(std::round(sum / std::max(cells, 1.0F)));
    }
    return means;
  }

  // Each column takes its least cost, less the row's offset, as its potential; and that row if it is free.
  bool reduce_columns(const std::vector<float>& offsets) {
    std::ranges::fill(row_of_, none);
    std::ranges::fill(column_of_, none);
    std::vector<float> least(width_, unreached);
    std::vector<float> rows(width_);
    for (std::size_t row = 0; row < rows_; ++row) {
      const FloatLanes number = FloatLanes{} + static_cast<float>(row);
      for (std::size_t column = 0; column < width_; column += float_lanes) {
        const FloatLanes cost = lanes_at(costs_, row * width_ + column) - offsets[row];
        lanes_at(rows, column) = cost < lanes_at(least, column) ? number : lanes_at(rows, column);
        lanes_at(least, column) = lesser(cost, lanes_at(least, column));
      }
    }
    for (std::size_t column = 0; column < columns_; ++column) {
      if (least[column] == unreached) return false;
      potentials_[column] = least[column];
      if (const auto row = static_cast<std::size_t>(rows[column]); column_of_[row] == none)
        row_of_[column_of_[row] = column] = row;
    }
    return true;
  }

  // Shortens the distances by way of the last row of the tree, and returns the nearest column.
  std::size_t relax(float offset) {
    const auto* const costs = reinterpret_cast<const FloatLanes*>(&costs_[tree_.back().row * width_]);
    const FloatLanes* const potentials = &lanes_at(open_potentials_, 0);
    FloatLanes* const distances = &lanes_at(distances_, 0);
    FloatLanes* const parents = &lanes_at(parents_, 0);
    const FloatLanes parent = FloatLanes{} + static_cast<float>(tree_.size() - 1);
    FloatLanes least = FloatLanes{} + unreached;
    for (std::size_t place = 0, end = width_ / float_lanes; place < end; ++place) {
      const FloatLanes old = distances[place];
      const FloatLanes distance = costs[place] - potentials[place] + offset;
      const FloatLanes shorter = lesser(distance, old);
      parents[place] = shorter == old ? parents[place] : parent;
      least = lesser(least, distances[place] = shorter);
    }
    std::size_t column = 0;
    for (std::size_t lane = 1; lane < float_lanes; ++lane)
      column = least[lane] < least[column] ? lane : column;
    for (const float distance = least[column]; distances_[column] > distance;) column += float_lanes;
    return column;
  }

  // Dijkstra's algorithm, up to the nearest free column.
  bool augment_from(std::size_t root, ProgressPoll& poll) {
    distances_.assign(width_, unreached);
    parents_.resize(width_);
    open_potentials_ = potentials_;
    tree_.assign(1, {root, 0});
    for (float offset = 0;; poll.step(width_ / 8 + 8)) {
      std::size_t column = relax(offset);
      const float least = distances_[column];
      if (least == unreached) return false;
      // Among many ties, a free column saves looking at the others.
      if (least == tree_.back().distance) {
        const auto tied =
            std::ranges::find_if(free_, [&](std::size_t each) { return distances_[each] <= least; });
        if (tied != free_.end()) column = *tied;
      }
      if (row_of_[column] == none) {
        flip_path(column, least);
        std::erase(free_, column);
        return true;
      }
      distances_[column] = unreached;
      open_potentials_[column] = -unreached;
      tree_.push_back({row_of_[column], least});
      offset = least - net_cost(row_of_[column], column);
    }
  }

  void flip_path(std::size_t column, float length) {
    for (const auto& [row, distance] : std::span(tree_).subspan(1))
      potentials_[column_of_[row]] += distance - length;
    while (column != none) {
      const std::size_t row = row_of_[column] = tree_[static_cast<std::size_t>(parents_[column])].row;
      std::swap(column_of_[row], column);
    }
  }

  const Multigraph* graph_;
  int sign_;
  bool is_turned_;  // whether the rows are the right side
  std::size_t rows_;
  std::size_t columns_;
  std::size_t width_;
  std::vector<float> costs_;
  std::vector<std::uint32_t> edges_;
  std::vector<float> potentials_;  // of the columns
  std::vector<std::size_t> row_of_;
  std::vector<std::size_t> column_of_;
  std::vector<std::size_t> free_;  // columns
  std::vector<Visit> tree_;
  // By column. One that is in the tree has an infinite distance and potential, so that it is not reached
  // again.
  std::vector<float> distances_;
  std::vector<float> open_potentials_;
  std::vector<float> parents_;  // places in the tree
};

}  // namespace

std::optional<TableGuess> guess_small_table(const Multigraph& graph, int sign, Wide largest_cost, Run& run) {
  const auto left = static_cast<std::size_t>(graph.left_vertices());
  const auto [rows, columns] = std::minmax({left, static_cast<std::size_t>(graph.vertices()) - left});
  const std::size_t most_cells = largest_cost < least_long_cost ? most_table_cells : most_cells_of_long_costs;
  if (rows == 0 || rows * columns > std::min(most_cells, most_cells_per_edge * graph.edges().size()))
    return std::nullopt;
  const Reservation memory(run.memory(), static_cast<double>((8 * rows + 128) * (columns + float_lanes)),
                           "The graph");
  SmallTable table(graph, sign, rows, columns);
  ProgressPoll poll(run);
  return table.solve(poll) ? std::optional(table.guess(to_double(largest_cost))) : std::nullopt;
}

}  // namespace pinmatch::engine
