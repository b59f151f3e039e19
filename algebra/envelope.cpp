#include "algebra/envelope.hpp"

#include <algorithm>
#include <numeric>

namespace pinmatch::algebra {

Envelope::Envelope(std::size_t size, Symmetry symmetry, std::span<const Entry> entries,
                   std::size_t sparse_neighbours, std::size_t least_core)
    : size_(size), symmetry_(symmetry), head_(size, symmetry, entries, sparse_neighbours, least_core) {
  lower_.first.resize(lines());
  std::iota(lower_.first.begin(), lower_.first.end(), 0U);
  upper_.first = lower_.first;
  const auto include = [&](std::uint32_t row, std::uint32_t column) {
    lower_.first[row / 2] = std::min(lower_.first[row / 2], column / 2);
    upper_.first[column / 2] = std::min(upper_.first[column / 2], row / 2);
  };
  for (const Entry& entry : entries) {
    if (head_.is_core(entry.row) && head_.is_core(entry.column))
      include(head_.core_index(entry.row), head_.core_index(entry.column));
  }
  head_.for_each_core_fill(include);
  if (symmetry == Symmetry::skew) upper_.first = lower_.first;

  const std::vector<double> rows = lay_out(lower_, true);
  const std::vector<double> columns = lay_out(upper_, false);
  work_before_.assign(1, 0);
  for (std::size_t k = 0; k < lines(); ++k) {
    const double products = symmetry == Symmetry::skew ? rows[k] * (rows[k] + 1) / 2 : rows[k] * columns[k];
    // These count operations. A block has four cells, and a product of two takes eight multiply-adds. Each
    // cell takes a reduction, worth two, to assemble it and one to eliminate it; above the diagonal it is
    // scaled too. The pivot block costs the rest.
    work_before_.push_back(work_before_.back() + 8 * products + 16 * rows[k] + 32 * columns[k] + 48);
  }
}

Envelope Envelope::dense(std::size_t size, Symmetry symmetry) {
  std::vector<Entry> border;
  for (std::uint32_t i = 1; i < size; ++i) border.insert(border.end(), {{i, 0, 0}, {0, i, 0}});
  return {size, symmetry, border};
}

std::vector<double> Envelope::lay_out(Triangle& triangle, bool with_diagonal) {
  // Lines that start together can share a register tile.
  for (std::size_t line = 0; line + 1 < lines(); line += 2) {
    const std::uint32_t first = std::min(triangle.first[line], triangle.first[line + 1]);
    if (first < line) triangle.first[line] = triangle.first[line + 1] = first;
  }
  std::vector<double> crossing(lines());
  triangle.origin.resize(lines());
  triangle.reach.assign(lines(), 0);
  for (std::uint32_t line = 0; line < lines(); ++line) {
    const std::uint32_t first = triangle.first[line];
    // Never negative: every earlier line has put at least its diagonal block before this one.
    triangle.origin[line] = blocks_ - first;
    blocks_ += line - first + (with_diagonal ? 1 : 0);
    triangle.reach[first] = line + 1;
    ++crossing[first];
    --crossing[line];
  }
  std::partial_sum(crossing.begin(), crossing.end(), crossing.begin());
  for (std::size_t k = 1; k < lines(); ++k) {
    triangle.reach[k] = std::max(triangle.reach[k], triangle.reach[k - 1]);
  }
  return crossing;
}

// Tuning; the grid of `scripts/bench spectra` shows the effect.
double Envelope::head_operations() const {
  constexpr double per_product = 2;  // scattered cells take about twice as long as those in a register tile
  constexpr double per_cell = 10;    // to assemble, reduce and scale it
  return per_product * head_.products() + per_cell * static_cast<double>(head_.cells());
}

std::size_t Envelope::padding_cell() const {
  return head_.core_size() % 2 == 1 ? core_cell(head_.core_size(), head_.core_size()) : stored_cells();
}

std::size_t Envelope::cell(std::size_t row, std::size_t column) const {
  if (!head_.is_core(row) || !head_.is_core(column)) return 4 * blocks_ + head_.cell(row, column);
  return core_cell(head_.core_index(row), head_.core_index(column));
}

std::size_t Envelope::core_cell(std::size_t row, std::size_t column) const {
  if (row / 2 >= column / 2) return 4 * (lower_.origin[row / 2] + column / 2) + 2 * (row % 2) + column % 2;
  return 4 * (upper_.origin[column / 2] + row / 2) + 2 * (column % 2) + row % 2;
}

EnvelopeView Envelope::view() const {
  const auto view_of = [](const Triangle& triangle) {
    return TriangleView{triangle.first.data(), triangle.origin.data(), triangle.reach.data()};
  };
  return {lines(),         stored_cells(),  symmetry_ == Symmetry::skew,
          view_of(lower_), view_of(upper_), work_before_.data()};
}

}  // namespace pinmatch::algebra
