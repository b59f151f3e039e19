// Operations on one large matrix, whose rows run along the lanes.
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

}  // namespace pinmatch::algebra::kernels
