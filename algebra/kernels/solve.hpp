// Turns [M | B] into -inverse(M) * B and finds the determinant of M, by block elimination without a pivot
// search.
//
// Each diagonal block is inverted outright, by the same routine with smaller blocks. All the rest is matrix
// products, cut into tasks that fit the cache and that threads can share.
#pragma once

#include <cstddef>

#include "algebra/kernels/product.hpp"

namespace pinmatch::algebra::kernels {

template <class Lanes>
class DenseElimination {
 public:
  using Vector = typename Lanes::Vector;

  explicit DenseElimination(const SolveRequest& request)
      : lanes_(request.prime),
        request_(request),
        matrix_{static_cast<Vector*>(request.matrix), request.stride / Lanes::width},
        determinant_(lanes_.broadcast(1)) {}

  void encode() {
    for_each_row([&](const Lanes& lanes, std::size_t row) {
      encode_row(lanes, matrix_[row], request_.size + request_.right_columns);
    });
  }

  // Instead, makes each block of columns the generator times the one before.
  void generate(void* generator) {
    const Rows<Lanes> left{static_cast<Vector*>(generator), matrix_.stride};
    const std::size_t block = request_.right_columns;
    for_each_row([&](const Lanes& lanes, std::size_t row) {
      encode_row(lanes, left[row], request_.size);
      encode_row(lanes, matrix_[row], block);
    });
    for (std::size_t k = 0; k < request_.size; k += block)
      multiply(matrix_.from(0, k + block), left, matrix_.from(0, k), {request_.size, request_.size, block},
               true);
  }

  std::uint64_t run() {
    solve(matrix_, request_.size, request_.size + request_.right_columns,
          static_cast<Vector*>(request_.scratch));
    for_each_row([&](const Lanes& lanes, std::size_t row) {
      decode_row(lanes, matrix_.from(row, request_.size).start, request_.right_columns);
    });
    decode_row(lanes_, &determinant_, Lanes::width);
    return word_at(&determinant_, 0);
  }

 private:
  static constexpr std::size_t unit = dense_unit<Lanes>;
  static constexpr std::size_t columns_per_task = 512;

  // Tuning: the side of a block, by the size of the matrix. Deeper products reduce less often, but
  // multiplying by the inverse of a block is extra work. The blocked rows of `scripts/bench determinants`
  // show the effect. PencilShape estimates with three times the root of the size, which these follow.
  static std::size_t block_for(std::size_t size) {
    return size >= 896 ? 128 : size >= 256 ? 64 : size > 64 ? 32 : size > 32 ? 16 : unit;
  }

  template <class Visit>
  void for_each_row(Visit visit) const {
    share_tasks<Lanes>(request_.runner, request_.prime, request_.size / unit, 0,
                       [&](const Lanes& lanes, std::size_t task) {
                         for (std::size_t row = task * unit; row < (task + 1) * unit; ++row)
                           visit(lanes, row);
                       });
  }

  void solve(Rows<Lanes> matrix, std::size_t size, std::size_t columns, Vector* scratch) {
    if (size == unit) return solve_directly(matrix, columns / Lanes::width);
    const std::size_t block = block_for(size);
    for (std::size_t k = 0; k < size; k += block) {
      const std::size_t depth = lesser(block, size - k);
      const std::size_t next = k + depth;
      if (next == columns) return solve(matrix.from(k, k), depth, depth, scratch);
      const Rows<Lanes> inverse = negated_inverse(matrix.from(k, k), depth, scratch);
      multiply(matrix.from(k, next), inverse, matrix.from(k, next), {depth, depth, columns - next}, true);
      multiply(matrix.from(next, next), matrix.from(next, k), matrix.from(k, next),
               {size - next, depth, columns - next}, false);
    }
    for (std::size_t k = (size - 1) / block * block; k > 0; k -= block) {
      multiply(matrix.from(0, size), matrix.from(0, k), matrix.from(k, size),
               {k, lesser(block, size - k), columns - size}, false);
    }
  }

  Rows<Lanes> negated_inverse(Rows<Lanes> block, std::size_t size, Vector* scratch) {
    const std::size_t vectors = size / Lanes::width;
    const Rows<Lanes> beside_identity{scratch, 2 * vectors};
    const Vector one = lanes_.broadcast(1);
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t v = 0; v < 2 * vectors; ++v)
        beside_identity[row][v] = v < vectors ? block[row][v] : Vector{};
      set_word(beside_identity[row], size + row, word_at(&one, 0));
    }
    solve(beside_identity, size, 2 * size, beside_identity[size]);
    return beside_identity.from(0, size);
  }

  // Gauss-Jordan, which leaves -1 on the diagonal. A zero pivot leaves the determinant zero.
  void solve_directly(Rows<Lanes> matrix, std::size_t vectors) {
    for (std::size_t k = 0; k < unit; ++k) {
      const Vector pivot = Lanes::repeat(word_at(matrix[k], k));
      determinant_ = lanes_.multiply(determinant_, pivot);
      const Vector scale = lanes_.negate(lanes_.invert(pivot));
      const std::size_t first = k / Lanes::width;
      for (std::size_t v = first; v < vectors; ++v)
        matrix[k][v] = multiply_add(lanes_, matrix[k][v], scale, Vector{});
      for (std::size_t row = 0; row < unit; ++row) {
        const std::uint64_t factor = word_at(matrix[row], k);
        for (std::size_t v = first; v < vectors && row != k; ++v) {
          matrix[row][v] = multiply_add(lanes_, Lanes::repeat(factor), matrix[k][v], matrix[row][v]);
        }
      }
    }
  }

  void multiply(Rows<Lanes> sum, Rows<Lanes> left, Rows<Lanes> right, Extent extent, bool replace) const {
    constexpr std::size_t rows_per_task = max_product_rows;
    const std::size_t down = (extent.rows + rows_per_task - 1) / rows_per_task;
    const std::size_t across = (extent.columns + columns_per_task - 1) / columns_per_task;
    const auto operations = static_cast<double>(extent.rows * extent.depth * extent.columns);
    share_tasks<Lanes>(request_.runner, request_.prime, down * across, operations,
                       [&](const Lanes& lanes, std::size_t task) {
                         const std::size_t row = task % down * rows_per_task;
                         const std::size_t column = task / down * columns_per_task;
                         for (std::size_t k = 0; k < extent.depth; k += max_product_depth) {
                           add_matrix_product(lanes, sum.from(row, column), left.from(row, k),
                                              right.from(k, column),
                                              {lesser(rows_per_task, extent.rows - row),
                                               lesser(max_product_depth, extent.depth - k),
                                               lesser(columns_per_task, extent.columns - column)},
                                              replace && k == 0);
                         }
                       });
  }

  const Lanes lanes_;
  const SolveRequest request_;
  const Rows<Lanes> matrix_;
  Vector determinant_;
};

template <class Lanes>
std::uint64_t solve(const SolveRequest& request) {
  DenseElimination<Lanes> elimination(request);
  elimination.encode();
  return elimination.run();
}

template <class Lanes>
std::uint64_t solve_krylov(const SolveRequest& request, void* generator) {
  DenseElimination<Lanes> elimination(request);
  elimination.generate(generator);
  return elimination.run();
}

}  // namespace pinmatch::algebra::kernels
