// Matrix products. Each strip of the right factor, two vectors wide, is copied to stay in the first-level
// cache while the rows of the left factor pass by, a tile of them at a time.
#pragma once

#include <array>
#include <cstddef>
#include <type_traits>

#include "algebra/kernels/rows.hpp"

namespace pinmatch::algebra::kernels {

inline constexpr std::size_t max_product_depth = 128;
inline constexpr std::size_t max_product_rows = 128;

template <class Lanes>
using Strip = std::array<std::array<typename Lanes::Vector, 2>, max_product_depth>;

template <class Lanes>
class PlainTiles {
 public:
  static constexpr std::size_t rows = Lanes::product_rows;

  PlainTiles(const Lanes& lanes, Rows<Lanes> left, std::size_t /*rows*/, std::size_t depth)
      : lanes_(lanes), left_(left), depth_(depth) {
    static_assert(Lanes::depth() >= max_product_depth);
  }

  void begin(const Strip<Lanes>& /*strip*/) {}

  [[gnu::noinline]] void add(Rows<Lanes> sum, std::size_t row, const Strip<Lanes>& strip) const {
    const Rows<Lanes> left = left_.from(row, 0);
    std::array<typename Lanes::Sum, 2 * rows> sums;
#pragma GCC unroll 16
    for (std::size_t cell = 0; cell < 2 * rows; ++cell) {
      __builtin_prefetch(sum[cell / 2] + cell % 2, 1);
      sums[cell] = lanes_.start();
    }
#pragma GCC unroll 2
    for (std::size_t k = 0; k < depth_; ++k) {
#pragma GCC unroll 16
      for (std::size_t cell = 0; cell < 2 * rows; ++cell)
        lanes_.add_product(sums[cell], Lanes::repeat(word_at(left[cell / 2], k)), strip[k][cell % 2]);
    }
#pragma GCC unroll 16
    for (std::size_t cell = 0; cell < 2 * rows; ++cell)
      sum[cell / 2][cell % 2] = lanes_.finish(sums[cell], sum[cell / 2][cell % 2]);
  }

 private:
  const Lanes& lanes_;
  Rows<Lanes> left_;
  std::size_t depth_;
};

// Index k is paired with k + depth / 2, which lets a row's correction run along the lanes.
template <class Lanes>
class WinogradTiles {
 public:
  using Vector = typename Lanes::Vector;
  using Sum = typename Lanes::LongSum;
  static constexpr std::size_t rows = 2 * Lanes::tile;

  WinogradTiles(const Lanes& lanes, Rows<Lanes> left, std::size_t left_rows, std::size_t depth)
      : lanes_(lanes), left_(left), depth_(depth) {
    const Vector one = lanes.broadcast(1);
    const std::size_t vectors = depth / 2 / Lanes::width;
    for (std::size_t row = 0; row < left_rows; ++row) {
      const Vector parts =
          lanes.finish(correction(vectors, vectors, [&](std::size_t v) { return left[row][v]; }), Vector{});
      row_corrections_[row] = lanes.start_long(Lanes::width);
      for (std::size_t lane = 0; lane < Lanes::width; ++lane)
        lanes.add_product(row_corrections_[row], Lanes::repeat(word_at(&parts, lane)), one);
    }
  }

  // These also count the products that each tile adds.
  void begin(const Strip<Lanes>& strip) {
    for (std::size_t j = 0; j < 2; ++j)
      column_corrections_[j] = correction(depth_, depth_ / 2, [&](std::size_t k) { return strip[k][j]; });
  }

  [[gnu::noinline]] void add(Rows<Lanes> sum, std::size_t row, const Strip<Lanes>& strip) const {
    const Rows<Lanes> left = left_.from(row, 0);
    std::array<Sum, 2 * rows> sums;
#pragma GCC unroll 8
    for (std::size_t cell = 0; cell < 2 * rows; ++cell) {
      __builtin_prefetch(sum[cell / 2] + cell % 2, 1);
      sums[cell] = Lanes::merge(row_corrections_[row + cell / 2], column_corrections_[cell % 2]);
    }
    const std::size_t half = depth_ / 2;
    for (std::size_t k = 0; k < half; ++k) {
#pragma GCC unroll 8
      for (std::size_t cell = 0; cell < 2 * rows; ++cell) {
        const Vector* own = left[cell / 2];
        lanes_.add_product(sums[cell],
                           Lanes::add_unreduced(Lanes::repeat(word_at(own, k)), strip[k + half][cell % 2]),
                           Lanes::add_unreduced(Lanes::repeat(word_at(own, k + half)), strip[k][cell % 2]));
      }
    }
#pragma GCC unroll 8
    for (std::size_t cell = 0; cell < 2 * rows; ++cell)
      sum[cell / 2][cell % 2] = lanes_.finish(sums[cell], sum[cell / 2][cell % 2]);
  }

 private:
  template <class Element>
  Sum correction(std::size_t count, std::size_t half, Element element) const {
    Sum sum = lanes_.start_long(count);
    for (std::size_t k = 0; k < half; ++k)
      lanes_.add_product(sum, lanes_.negate(element(k)), element(k + half));
    return sum;
  }

  const Lanes& lanes_;
  Rows<Lanes> left_;
  std::size_t depth_;
  std::array<Sum, max_product_rows> row_corrections_;
  std::array<Sum, 2> column_corrections_;
};

struct Extent {
  std::size_t rows;
  std::size_t depth;
  std::size_t columns;
};

// sum += left * right, within the two limits above. With `replace`, sum = left * right instead, and `sum` and
// `right` may be the same rows.
template <class Lanes>
void add_matrix_product(const Lanes& lanes, Rows<Lanes> sum, Rows<Lanes> left, Rows<Lanes> right,
                        Extent extent, bool replace) {
  std::conditional_t<WinogradLanes<Lanes>, WinogradTiles<Lanes>, PlainTiles<Lanes>> tiles(
      lanes, left, extent.rows, extent.depth);
  Strip<Lanes> strip;
  for (std::size_t v = 0; v < extent.columns / Lanes::width; v += 2) {
    for (std::size_t k = 0; k < extent.depth; ++k) strip[k] = {right[k][v], right[k][v + 1]};
    for (std::size_t row = 0; replace && row < extent.rows; ++row)
      sum[row][v] = sum[row][v + 1] = typename Lanes::Vector{};
    tiles.begin(strip);
    for (std::size_t row = 0; row < extent.rows; row += tiles.rows)
      tiles.add({sum[row] + v, sum.stride}, row, strip);
  }
}

}  // namespace pinmatch::algebra::kernels
