// A corner of the inverse, from the factors that eliminate.hpp leaves, and its updates.
//
// Entry (i, j) of the inverse is, up to sign, the minor without row j and column i over the determinant.
// Pivoting on it gives the inverse of that minor (Jacobi), so minors of minors need no new elimination.
#pragma once

#include <array>
#include <cstddef>

#include "algebra/kernel_abi.hpp"
#include "algebra/kernels/blocks.hpp"

namespace pinmatch::algebra::kernels {

// Entry (row, column) of the window of a group. `Blocks` is Block<Lanes>, const or not.
template <class Blocks>
auto& window_entry(Blocks* windows, WindowShape shape, std::size_t group, std::size_t row,
                   std::size_t column) {
  return windows[(group * shape.column_blocks + column / 2) * shape.row_blocks + row / 2][column % 2]
                [row % 2];
}

// Solves A X = E for the last columns E of the identity. Each pair of columns is one line of blocks.
template <class Lanes>
void invert(const InversionRequest& request) {
  using Vector = typename Lanes::Vector;
  const Lanes lanes(request.prime);
  const EnvelopeView& shape = request.envelope;
  const auto* factors = static_cast<const Block<Lanes>*>(request.factors);
  const std::size_t rows = request.shape.row_blocks;
  const std::size_t columns = request.shape.column_blocks;
  const std::size_t top = shape.lines - rows;  // the line of the matrix that is the window's first
  const auto solution = [&](std::size_t column) {
    return std::array<Block<Lanes>*, 1>{static_cast<Block<Lanes>*>(request.window) + column * rows};
  };

  const Vector minus_one = lanes.broadcast(request.prime - 1);
  for (std::size_t column = 0; column < columns; ++column) {
    const auto x = solution(column);
    const std::size_t unit = rows - columns + column;
    for (std::size_t k = 0; k < rows; ++k) x[0][k] = {};
    x[0][unit] = {{{minus_one, Vector{}}, {Vector{}, minus_one}}};
    for (std::size_t k = unit; k < rows; ++k) {
      const Block<Lanes>* line = factors + shape.lower.origin[top + k] + top;
      add_line_products(lanes, x, k, line, greater(top + unit, shape.lower.first[top + k]) - top, k);
      x[0][k] = times_transpose(lanes, x[0][k], line[k]);
    }
    request.poll.call(request.poll.context, 0);
  }

  // Going back up needs rows of the upper factor, which is stored by columns: gather each row once.
  auto* gathered = static_cast<Block<Lanes>*>(request.scratch);
  for (std::size_t k = rows; k-- > 0;) {
    const std::size_t end = shape.upper.reach[top + k] - top;
    for (std::size_t j = k + 1; j < end; ++j) {
      gathered[j] = {};
      if (shape.upper.first[top + j] > top + k) continue;
      const Block<Lanes>& stored = factors[shape.upper.origin[top + j] + top + k];
      gathered[j] = {{{stored[0][0], stored[1][0]}, {stored[0][1], stored[1][1]}}};
    }
    for (std::size_t column = 0; column < columns; ++column) {
      add_line_products(lanes, solution(column), k, gathered, k + 1, end);
    }
    if (k % 16 == 0) request.poll.call(request.poll.context, 0);
  }
}

template <class Lanes>
void pivot(const PivotRequest& request) {
  const Lanes lanes(request.prime);
  auto* windows = static_cast<Block<Lanes>*>(request.windows);
  const WindowShape shape = request.shape;
  GroupValues<Lanes> reciprocals{};
  for (std::size_t group = 0; group < request.groups; ++group) {
    reciprocals[group] = window_entry(windows, shape, group, request.row, request.column);
    lanes.decode(reciprocals[group], request.pivots + group * Lanes::width);
  }
  invert_together(lanes, reciprocals, request.groups);
  for (std::size_t group = 0; group < request.groups; ++group) {
    for (std::size_t j = 0; j < request.live_column_count; ++j) {
      const std::size_t column = request.live_columns[j];
      const auto factor = lanes.negate(
          lanes.multiply(window_entry(windows, shape, group, request.row, column), reciprocals[group]));
      for (std::size_t i = 0; i < request.live_row_count; ++i) {
        auto& entry = window_entry(windows, shape, group, request.live_rows[i], column);
        entry = multiply_add(
            lanes, factor, window_entry(windows, shape, group, request.live_rows[i], request.column), entry);
      }
    }
  }
}

template <class Lanes>
void probe(const ProbeRequest& request) {
  const Lanes lanes(request.prime);
  const auto* windows = static_cast<const Block<Lanes>*>(request.windows);
  auto* weights = static_cast<typename Lanes::Vector*>(request.scratch);
  encode_terms(lanes, request.weights, request.terms, request.stride, request.groups, weights);
  for (std::size_t i = 0; i < request.probe_count; ++i) {
    const Probe& at = request.probes[i];
    typename Lanes::Vector total{};
    for (std::size_t group = 0; group < request.groups;) {
      auto sum = lanes.start();
      for (const std::size_t stop = lesser(request.groups, group + lanes.depth()); group < stop; ++group) {
        lanes.add_product(sum, weights[at.term * request.groups + group],
                          window_entry(windows, request.shape, group, at.row, at.column));
      }
      total = lanes.finish(sum, total);
    }
    lanes.decode(total, request.sums + i * Lanes::width);
  }
}

}  // namespace pinmatch::algebra::kernels
