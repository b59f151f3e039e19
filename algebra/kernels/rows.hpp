// Products for one large matrix, whose rows run along the lanes.
//
// Beyond what blocks.hpp lists, a lane type provides:
//   repeat(word)         one stored element in every lane
//   add_unreduced        a + b, fit only to be a factor in a LongSum
//   LongSum              like Sum, for 2 * max_product_depth products of such factors
//   start_long(count)    an empty LongSum, to which exactly `count` products will be added
//   merge                the sum of two LongSums
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "algebra/kernel_abi.hpp"
#include "algebra/kernels/blocks.hpp"

namespace pinmatch::algebra::kernels {

// A tile of a product is two vectors wide. Sizes are multiples of dense_unit.
template <class Lanes>
inline constexpr std::size_t dense_unit = greater(8, 2 * Lanes::width);

inline constexpr std::size_t max_product_depth = 128;

template <class Vector>
std::uint64_t word_at(const Vector* row, std::size_t column) {
  std::uint64_t word = 0;
  __builtin_memcpy(&word, reinterpret_cast<const char*>(row) + 8 * column, 8);
  return word;
}

template <class Vector>
void set_word(Vector* row, std::size_t column, std::uint64_t word) {
  __builtin_memcpy(reinterpret_cast<char*>(row) + 8 * column, &word, 8);
}

// In every kernel a reduced zero has no bit set, but for the sign of a double.
static constexpr bool is_zero(std::uint64_t word) { return word << 1U == 0; }

template <class Lanes>
struct Rows {
  using Vector = typename Lanes::Vector;

  Vector* start;
  std::size_t stride;  // in vectors

  Vector* operator[](std::size_t row) const { return start + row * stride; }
  Rows from(std::size_t row, std::size_t column) const {
    return {(*this)[row] + column / Lanes::width, stride};
  }
};

template <class Lanes>
void encode_row(const Lanes& lanes, typename Lanes::Vector* row, std::size_t columns) {
  for (std::size_t v = 0; v < columns / Lanes::width; ++v)
    row[v] = lanes.encode(reinterpret_cast<std::uint64_t*>(row + v));
}

template <class Lanes>
void decode_row(const Lanes& lanes, typename Lanes::Vector* row, std::size_t columns) {
  for (std::size_t v = 0; v < columns / Lanes::width; ++v)
    lanes.decode(row[v], reinterpret_cast<std::uint64_t*>(row + v));
}

// Calls task(lanes, i) for each i below `count`, perhaps on other threads, each with its own arithmetic.
template <class Lanes, class Task>
void share_tasks(const TaskRunner& runner, std::uint64_t prime, std::size_t count, double operations,
                 Task task) {
  auto bound = [&](std::size_t index) { task(Lanes(prime), index); };
  const auto call = [](void* closure, std::size_t index) {
    (*static_cast<decltype(bound)*>(closure))(index);
  };
  runner.run(runner.context, count, operations, call, &bound);
}

// Tuning; the red-blue rows of `scripts/bench spectra` show the effect. A row is fetched eight cache lines
// ahead, which covers the latency of memory, and no more rows are read at once than the cache has ways for.
inline constexpr std::size_t prefetch_bytes = 512;
inline constexpr std::size_t most_rows_at_once = 16;

template <std::size_t Count, class Lanes>
[[gnu::always_inline]] inline void combine_strip(const Lanes& lanes, typename Lanes::Vector* out,
                                                 const typename Lanes::Vector* factors, Rows<Lanes> rows,
                                                 std::size_t begin, std::size_t end, std::size_t v) {
  std::array<typename Lanes::Sum, Count> sums;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < Count; ++i) sums[i] = lanes.start();
  for (std::size_t row = begin; row < end; ++row) {
    const auto factor = Lanes::repeat(word_at(factors, row));
    // The rows are far apart, and more than a hardware prefetcher follows.
    for (std::size_t line = 0; line < Count * Lanes::width / 8; ++line)
      __builtin_prefetch(reinterpret_cast<const char*>(rows[row] + v) + prefetch_bytes + 64 * line);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < Count; ++i) lanes.add_product(sums[i], factor, rows[row][v + i]);
  }
#pragma GCC unroll 4
  for (std::size_t i = 0; i < Count; ++i) out[v + i] = lanes.finish(sums[i], out[v + i]);
}

// out += the sum over r in [begin, end) of factors[r] * rows[r], in the vectors [v_begin, v_end).
template <class Lanes>
void combine_rows(const Lanes& lanes, typename Lanes::Vector* out, const typename Lanes::Vector* factors,
                  Rows<Lanes> rows, std::size_t begin, std::size_t end, std::size_t v_begin,
                  std::size_t v_end) {
  const std::size_t at_once = lesser(lanes.depth(), most_rows_at_once);
  for (; begin < end; begin += at_once) {
    const std::size_t stop = lesser(end, begin + at_once);
    std::size_t v = v_begin;
    for (; v + 4 <= v_end; v += 4) combine_strip<4>(lanes, out, factors, rows, begin, stop, v);
    for (; v < v_end; ++v) combine_strip<1>(lanes, out, factors, rows, begin, stop, v);
  }
}

// sum += left * right for at most `most_rows` rows. Each strip of `right` is copied to stay in the
// first-level cache while the rows of `left` pass by.
//
// Winograd: a0*b0 + a1*b1 = (a0 + b1)(a1 + b0) - a0*a1 - b0*b1. The last two belong to one row or one column,
// so half of the multiplications become additions, which run on other ports. Index k is paired with
// k + depth / 2, which lets a row's correction run along the lanes.
template <class Lanes>
class Product {
 public:
  using Vector = typename Lanes::Vector;
  using Sum = typename Lanes::LongSum;
  static constexpr std::size_t most_rows = max_product_depth;

  Product(const Lanes& lanes, Rows<Lanes> left, std::size_t rows, std::size_t depth)
      : lanes_(lanes), left_(left), rows_(rows), depth_(depth) {
    const Vector one = lanes.broadcast(1);
    const std::size_t vectors = depth / 2 / Lanes::width;
    for (std::size_t row = 0; row < rows; ++row) {
      const Vector parts =
          lanes.finish(correction(vectors, vectors, [&](std::size_t v) { return left[row][v]; }), Vector{});
      row_corrections_[row] = lanes.start_long(Lanes::width);
      for (std::size_t lane = 0; lane < Lanes::width; ++lane)
        lanes.add_product(row_corrections_[row], Lanes::repeat(word_at(&parts, lane)), one);
    }
  }

  // With `replace`, sum = left * right instead, and the two may be the same rows.
  void add_to(Rows<Lanes> sum, Rows<Lanes> right, std::size_t columns, bool replace) {
    for (std::size_t v = 0; v < columns / Lanes::width; v += 2) {
      for (std::size_t k = 0; k < depth_; ++k) strip_[k] = {right[k][v], right[k][v + 1]};
      for (std::size_t row = 0; replace && row < rows_; ++row) sum[row][v] = sum[row][v + 1] = Vector{};
      // These also count the products that each tile adds.
      for (std::size_t j = 0; j < 2; ++j)
        column_corrections_[j] = correction(depth_, depth_ / 2, [&](std::size_t k) { return strip_[k][j]; });
      for (std::size_t row = 0; row < rows_; row += tile_rows) add_tile({sum[row] + v, sum.stride}, row);
    }
  }

 private:
  static constexpr std::size_t tile_rows = 2 * Lanes::tile;
  static constexpr std::size_t cells = 2 * tile_rows;

  template <class Element>
  Sum correction(std::size_t count, std::size_t half, Element element) const {
    Sum sum = lanes_.start_long(count);
    for (std::size_t k = 0; k < half; ++k)
      lanes_.add_product(sum, lanes_.negate(element(k)), element(k + half));
    return sum;
  }

  [[gnu::noinline]] void add_tile(Rows<Lanes> sum, std::size_t row) const {
    const Rows<Lanes> left = left_.from(row, 0);
    std::array<Sum, cells> sums;
#pragma GCC unroll 8
    for (std::size_t cell = 0; cell < cells; ++cell) {
      __builtin_prefetch(sum[cell / 2] + cell % 2, 1);
      sums[cell] = Lanes::merge(row_corrections_[row + cell / 2], column_corrections_[cell % 2]);
    }
    const std::size_t half = depth_ / 2;
    for (std::size_t k = 0; k < half; ++k) {
#pragma GCC unroll 8
      for (std::size_t cell = 0; cell < cells; ++cell) {
        const Vector* own = left[cell / 2];
        lanes_.add_product(sums[cell],
                           Lanes::add_unreduced(Lanes::repeat(word_at(own, k)), strip_[k + half][cell % 2]),
                           Lanes::add_unreduced(Lanes::repeat(word_at(own, k + half)), strip_[k][cell % 2]));
      }
    }
#pragma GCC unroll 8
    for (std::size_t cell = 0; cell < cells; ++cell) {
      sum[cell / 2][cell % 2] = lanes_.finish(sums[cell], sum[cell / 2][cell % 2]);
    }
  }

  const Lanes& lanes_;
  Rows<Lanes> left_;
  std::size_t rows_;
  std::size_t depth_;
  std::array<std::array<Vector, 2>, max_product_depth> strip_;
  std::array<Sum, most_rows> row_corrections_;
  std::array<Sum, 2> column_corrections_;
};

}  // namespace pinmatch::algebra::kernels
