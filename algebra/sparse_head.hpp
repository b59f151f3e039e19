// The symbolic analysis of sparse elimination, done once for all points.
//
// Pivots are taken in the matrix's order. One whose column would hold few nonzeros, and that depends on no
// fuller one, is in the head: its cells are stored one by one, with exactly the fill that it causes. The
// other pivots form the core, which is left to the envelope. Rows and columns are given the same pattern.
//
// A pivot is one index, or two in a skew-symmetric matrix. Its cells are the pivot itself, its columns below
// the diagonal, and its rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/entry.hpp"
#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

class SparseHead {
 public:
  // With `most_neighbours` 0 the head is empty. The last `least_core` indices stay in the core.
  SparseHead(std::size_t size, Symmetry symmetry, std::span<const Entry> entries, std::size_t most_neighbours,
             std::size_t least_core);

  bool empty() const { return schedule_.empty(); }
  std::size_t core_size() const { return core_size_; }
  std::size_t cells() const { return pivot_cell_.back(); }
  double products() const { return products_; }

  bool is_core(std::size_t index) const { return empty() || rank_[index / step_] == none; }
  std::uint32_t core_index(std::size_t index) const {
    return static_cast<std::uint32_t>(empty() ? index
                                              : core_pivots_before_[index / step_] * step_ + index % step_);
  }

  // Among the head's cells. The row or the column must be in the head.
  std::size_t cell(std::size_t row, std::size_t column) const;

  // Calls visit(row, column), in core indices, for cells that span all of the head's fill in the core.
  template <class Visit>
  void for_each_core_fill(Visit visit) const {
    for (const std::uint32_t pivot : schedule_) {
      std::uint32_t least = none;
      for (const std::uint32_t neighbour : neighbours_[pivot]) {
        if (rank_[neighbour] != none) continue;
        const std::uint32_t index = core_index(neighbour * step_);
        if (least == none) least = index;
        visit(index, least);
        visit(least, index);
      }
    }
  }

  // Calls visit(row, column, lower, upper) for each product of two head cells that is added to a cell.
  template <class Visit>
  void for_each_product(Visit visit) const {
    for (std::size_t rank = 0; rank < schedule_.size(); ++rank) {
      const std::vector<std::uint32_t>& neighbours = neighbours_[schedule_[rank]];
      const std::size_t count = neighbours.size() * step_;
      const std::size_t lower = pivot_cell_[rank] + 1;
      const auto index = [&](std::size_t i) { return neighbours[i / step_] * step_ + i % step_; };
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j < (step_ == 1 ? count : i); ++j) {
          for (std::size_t part = 0; part < step_; ++part) {
            visit(index(i), index(j), lower + part * count + i, lower + (step_ + part) * count + j);
          }
        }
      }
    }
  }

  // In the order of elimination: each pivot's first cell, and one more; and where each level of them ends.
  std::span<const std::uint32_t> pivot_cells() const { return pivot_cell_; }
  std::span<const std::uint32_t> level_ends() const { return level_end_; }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  // Each pivot's height in the elimination tree, or `none` if it is in the core.
  std::vector<std::uint32_t> analyse(std::span<const Entry> entries, std::size_t most_neighbours,
                                     std::size_t least_core);

  std::size_t step_;  // indices per pivot
  std::size_t core_size_;
  double products_ = 0;
  std::vector<std::vector<std::uint32_t>>
      neighbours_;                       // the later pivots in each head pivot's column, ascending
  std::vector<std::uint32_t> schedule_;  // the head's pivots, by height
  std::vector<std::uint32_t> rank_;      // in the schedule, or `none`
  std::vector<std::uint32_t> core_pivots_before_;
  std::vector<std::uint32_t> pivot_cell_{0};
  std::vector<std::uint32_t> level_end_;
};

}  // namespace pinmatch::algebra
