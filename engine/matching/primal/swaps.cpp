#include "engine/matching/primal/swaps.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "engine/runtime/random.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench graph-batches` shows the effect of these. A failure adds less than the route's first
// steps take.
constexpr std::size_t most_swapped_rows = 32;
constexpr std::size_t most_swapped_colours = 8;
constexpr std::size_t swaps_per_cell = 2;

// A cell's class is the place of its colour among those with counts, or else one of the next two.
class SwapTable {
 public:
  SwapTable(const Multigraph& graph, const Goal& goal)
      : graph_(&graph), rows_(static_cast<std::size_t>(graph.left_vertices())) {
    std::int64_t others = graph.left_vertices();
    for (const auto& [colour, range] : goal.counts) {
      const std::int64_t count = range.least.value();
      excess_[listed_] = -count;
      colours_[listed_++] = colour;
      others -= count;
    }
    excess_[listed_] = -others;
    std::fill_n(edges_.begin(), rows_ * rows_, no_cell);
    for (std::uint32_t index = 0; index < graph.edges().size(); ++index)
      edges_[static_cast<std::size_t>(graph.edges()[index].u) * rows_ +
             static_cast<std::size_t>(graph.edges()[index].v)] = index;
    for (const std::int64_t excess : excess_) distance_ += std::abs(excess);
    for (std::size_t row = 0; row < rows_; ++row)
      change(classes_[row] = class_of(row, columns_[row] = row), 1);
  }

  // A swap is kept unless it leads away from the counts.
  bool solve(Random& random) {
    for (std::size_t swaps = swaps_per_cell * rows_ * rows_; distance_ > 0 && swaps > 0; --swaps) {
      const std::uint64_t bits = random.next();
      const std::size_t a = (bits & UINT32_MAX) * rows_ >> 32U;
      const std::size_t b = (bits >> 32U) * rows_ >> 32U;
      if (a == b || (excess_[classes_[a]] <= 0 && swaps % 4 != 0)) continue;
      const std::int64_t before = distance_;
      swap(a, b);
      if (distance_ > before) swap(a, b);
    }
    return distance_ == 0;
  }

  Matching matching() const {
    Matching edges(rows_);
    for (std::size_t row = 0; row < rows_; ++row) edges[row] = edges_[row * rows_ + columns_[row]];
    std::ranges::sort(edges);
    return edges;
  }

 private:
  static constexpr std::uint32_t no_cell = ~std::uint32_t{0};

  std::size_t class_of(std::size_t row, std::size_t column) const {
    const std::uint32_t edge = edges_[row * rows_ + column];
    if (edge == no_cell) return listed_ + 1;
    std::size_t own = listed_;
    for (std::size_t place = 0; place < listed_; ++place)
      own = colours_[place] == graph_->colour(edge) ? place : own;
    return own;
  }

  void change(std::size_t its_class, int by) {
    distance_ += std::abs(excess_[its_class] + by) - std::abs(excess_[its_class]);
    excess_[its_class] += by;
  }

  void swap(std::size_t a, std::size_t b) {
    std::swap(columns_[a], columns_[b]);
    for (const std::size_t row : {a, b}) {
      change(classes_[row], -1);
      change(classes_[row] = class_of(row, columns_[row]), 1);
    }
  }

  const Multigraph* graph_;
  std::size_t rows_;
  std::size_t listed_ = 0;
  std::array<std::int64_t, most_swapped_colours> colours_{};
  std::array<std::int64_t, most_swapped_colours + 2> excess_{};  // by class
  std::int64_t distance_ = 0;
  std::array<std::uint32_t, most_swapped_rows * most_swapped_rows> edges_{};  // of parallel ones, the last
  std::array<std::size_t, most_swapped_rows> columns_{};
  std::array<std::size_t, most_swapped_rows> classes_{};
};

}  // namespace

std::optional<Matching> find_by_swaps(const Multigraph& graph, const Goal& goal, Run& run) {
  const auto rows = static_cast<std::size_t>(graph.left_vertices());
  const std::size_t edges = graph.edges().size();
  if (rows == 0 || rows > most_swapped_rows || 2 * graph.left_vertices() != graph.vertices() ||
      2 * edges < rows * rows || edges > 4 * rows * rows || goal.counts.size() > most_swapped_colours)
    return std::nullopt;
  SwapTable table(graph, goal);
  Random random(run.options().seed);
  return table.solve(random) ? std::optional(table.matching()) : std::nullopt;
}

}  // namespace pinmatch::engine
