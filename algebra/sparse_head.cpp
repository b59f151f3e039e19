#include "algebra/sparse_head.hpp"

#include <algorithm>
#include <cassert>

namespace pinmatch::algebra {

SparseHead::SparseHead(std::size_t size, Symmetry symmetry, std::span<const Entry> entries,
                       std::size_t most_neighbours, std::size_t least_core)
    : step_(symmetry == Symmetry::skew ? 2 : 1), core_size_(size) {
  if (most_neighbours == 0) return;
  neighbours_.resize(size / step_);
  const std::vector<std::uint32_t> heights = analyse(entries, most_neighbours, least_core);
  for (std::uint32_t pivot = 0; pivot < heights.size(); ++pivot) {
    core_pivots_before_.push_back(pivot - static_cast<std::uint32_t>(schedule_.size()));
    if (heights[pivot] != none) schedule_.push_back(pivot);
  }
  core_size_ -= step_ * schedule_.size();
  std::stable_sort(schedule_.begin(), schedule_.end(),
                   [&](auto a, auto b) { return heights[a] < heights[b]; });
  rank_.assign(heights.size(), none);
  for (std::uint32_t rank = 0; rank < schedule_.size(); ++rank) {
    const std::uint32_t pivot = schedule_[rank];
    const std::size_t count = neighbours_[pivot].size() * step_;
    rank_[pivot] = rank;
    pivot_cell_.push_back(static_cast<std::uint32_t>(pivot_cell_.back() + 1 + 2 * step_ * count));
    products_ += static_cast<double>(step_ == 1 ? count * count : count * count - count);
    level_end_.resize(heights[pivot] + 1);
    level_end_.back() = rank + 1;
  }
}

// Eliminating a pivot joins its neighbours. It is enough to hand them to the first of them, its parent in the
// elimination tree, which hands them on in turn.
std::vector<std::uint32_t> SparseHead::analyse(std::span<const Entry> entries, std::size_t most_neighbours,
                                               std::size_t least_core) {
  for (const Entry& entry : entries) {
    const auto row = static_cast<std::uint32_t>(entry.row / step_);
    const auto column = static_cast<std::uint32_t>(entry.column / step_);
    if (row != column) neighbours_[std::min(row, column)].push_back(std::max(row, column));
  }
  std::vector<std::uint32_t> heights(neighbours_.size());
  std::fill_n(heights.rbegin(), least_core / step_, none);
  for (std::size_t pivot = 0; pivot < neighbours_.size(); ++pivot) {
    std::vector<std::uint32_t>& own = neighbours_[pivot];
    std::sort(own.begin(), own.end());
    own.erase(std::unique(own.begin(), own.end()), own.end());
    if (heights[pivot] == none || own.size() > most_neighbours) {
      heights[pivot] = none;
      for (const std::uint32_t neighbour : own) heights[neighbour] = none;
      own.clear();
    } else if (!own.empty()) {
      std::vector<std::uint32_t>& parents = neighbours_[own.front()];
      parents.insert(parents.end(), own.begin() + 1, own.end());
      heights[own.front()] = std::max(heights[own.front()], heights[pivot] + 1);
    }
    own.shrink_to_fit();
  }
  return heights;
}

std::size_t SparseHead::cell(std::size_t row, std::size_t column) const {
  const std::size_t pivot = std::min(row, column) / step_;
  const std::size_t other = std::max(row, column);
  assert(rank_[pivot] != none);
  const std::size_t first = pivot_cell_[rank_[pivot]];
  if (other / step_ == pivot) return first;
  const std::vector<std::uint32_t>& neighbours = neighbours_[pivot];
  const auto place = static_cast<std::size_t>(
      std::lower_bound(neighbours.begin(), neighbours.end(), other / step_) - neighbours.begin());
  const std::size_t line = row > column ? column % step_ : step_;
  return first + 1 + (line * neighbours.size() + place) * step_ + other % step_;
}

}  // namespace pinmatch::algebra
