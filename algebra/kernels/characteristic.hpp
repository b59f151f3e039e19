// The characteristic polynomial of any square matrix T, in n^3 multiply-adds, by way of Hessenberg form.
//
// Build a basis n_0, n_1, ... in echelon form, with n_k's leading 1 in column k, such that
//   n_k T = the sum over j <= k of h_kj n_j, + b_k n_(k+1).
// If nothing is left for n_(k+1), b_k is 0 and any unit vector will do, so repeated eigenvalues need no care.
// The leading minors' polynomials then satisfy
//   p_(k+1) = x p_k - the sum over j <= k of h_kj (b_j ... b_(k-1)) p_j.
// The basis is stored negated, which makes every step a sum and puts -h_kj in the working row.
#pragma once

#include <cstddef>

#include "algebra/kernels/rows.hpp"

namespace pinmatch::algebra::kernels {

template <class Lanes>
class Hessenberg {
 public:
  using Vector = typename Lanes::Vector;

  explicit Hessenberg(const CharacteristicRequest& request)
      : lanes_(request.prime),
        request_(request),
        vectors_(vectors_for(request.size)),
        matrix_{static_cast<Vector*>(request.matrix), request.stride / width},
        basis_(matrix_.from(request.size, 0)),
        polynomials_(basis_.from(request.size, 0)),
        row_(polynomials_[request.size + 1]),
        chain_(polynomials_[request.size + 2]),
        inverses_(polynomials_[request.size + 4]),
        one_(lanes_.broadcast(1)) {}

  void run() {
    for (std::size_t k = 0; k < request_.size; ++k) encode_row(lanes_, matrix_[k], vectors_ * width);
    clear(polynomials_[0]);
    set_word(polynomials_[0], 0, word_at(&one_, 0));
    clear(chain_);
    clear(row_);
    for (std::size_t k = 0; k < request_.size; ++k) {
      extend_basis(k);
      clear(row_);
      combine_in_parallel(basis_[k], matrix_, k, request_.size, 0);
      reduce_row(k);
      extend_polynomials(k);
    }
    decode_row(lanes_, polynomials_[request_.size], vectors_for(request_.size + 1) * width);
    for (std::size_t i = 0; i <= request_.size; ++i)
      request_.coefficients[i] = word_at(polynomials_[request_.size], i);
  }

 private:
  static constexpr std::size_t width = Lanes::width;
  static constexpr std::size_t rows_at_once = 32;

  static std::size_t vectors_for(std::size_t words) { return (words + width - 1) / width; }

  void clear(Vector* row) const {
    for (std::size_t v = 0; v < matrix_.stride; ++v) row[v] = Vector{};
  }

  static void swap_words(Vector* row, std::size_t a, std::size_t b) {
    const std::uint64_t word = word_at(row, a);
    set_word(row, a, word_at(row, b));
    set_word(row, b, word);
  }

  // Renames two coordinates that no basis row leads in yet.
  void swap_coordinates(std::size_t k, std::size_t other) {
    for (std::size_t v = 0; v < vectors_; ++v) {
      const Vector held = matrix_[k][v];
      matrix_[k][v] = matrix_[other][v];
      matrix_[other][v] = held;
    }
    for (std::size_t i = 0; i < request_.size; ++i) swap_words(matrix_[i], k, other);
    for (std::size_t i = 0; i < k; ++i) swap_words(basis_[i], k, other);
    swap_words(row_, k, other);
  }

  // Makes basis row k of what the working row has left from column k on.
  void extend_basis(std::size_t k) {
    std::size_t lead = k;
    while (lead < request_.size && is_zero(word_at(row_, lead))) ++lead;
    if (lead != k && lead != request_.size) swap_coordinates(k, lead);
    const Vector link = lanes_.negate(Lanes::repeat(word_at(row_, k)));
    const Vector scale = lanes_.invert(link);
    for (std::size_t v = k / width; v < vectors_; ++v)
      basis_[k][v] = multiply_add(lanes_, row_[v], scale, Vector{});
    for (std::size_t column = k / width * width; column < k; ++column) set_word(basis_[k], column, 0);
    const Vector minus_one = lanes_.negate(one_);
    set_word(basis_[k], k, word_at(&minus_one, 0));
    for (std::size_t v = 0; v < vectors_for(k); ++v)
      chain_[v] = multiply_add(lanes_, chain_[v], link, Vector{});
    set_word(chain_, k, word_at(&one_, 0));
    invert_triangle(k);
  }

  // Within one vector, each h waits for the one before. The inverse of the basis' triangle there gives all at
  // once.
  void invert_triangle(std::size_t k) {
    const std::size_t first = k / width * width;
    for (std::size_t i = first + width; i-- > first;) {
      auto sum = lanes_.start();
      for (std::size_t j = i + 1; j < first + width && i <= k; ++j) {
        lanes_.add_product(sum, Lanes::repeat(word_at(basis_[i], j)), inverses_[j]);
      }
      inverses_[i] = lanes_.finish(sum, Vector{});
      set_word(inverses_ + i, i - first, word_at(&one_, 0));
    }
  }

  // Subtracts multiples of basis rows 0..k from the working row, and leaves those multiples in columns 0..k.
  void reduce_row(std::size_t k) {
    constexpr std::size_t rows_per_round = 8 * rows_at_once;
    for (std::size_t begin = 0; begin <= k; begin += rows_per_round) {
      const std::size_t end = lesser(k + 1, begin + rows_per_round);
      find_multiples(begin, end);
      combine_in_parallel(row_, basis_, begin, end, vectors_for(end));
    }
  }

  // The part of that within the columns in which rows [first, end) lead, where each step waits for the last.
  void find_multiples(std::size_t first, std::size_t end) {
    const std::size_t led = vectors_for(end);
    for (std::size_t begin = first; begin < end; begin += rows_at_once) {
      const std::size_t v_end = lesser(led, (begin + rows_at_once) / width);
      for (std::size_t v = begin / width; v < v_end; ++v) {
        combine_rows(lanes_, row_, row_, basis_, begin, v * width, v, v + 1);
        auto sum = lanes_.start();
        for (std::size_t i = v * width; i < (v + 1) * width; ++i) {
          lanes_.add_product(sum, Lanes::repeat(word_at(row_, i)), inverses_[i]);
        }
        row_[v] = lanes_.finish(sum, Vector{});
      }
      if (v_end < led) combine_rows(lanes_, row_, row_, basis_, begin, begin + rows_at_once, v_end, led);
    }
  }

  void extend_polynomials(std::size_t k) {
    Vector* next = polynomials_[k + 1];
    clear(next);
    __builtin_memcpy(reinterpret_cast<char*>(next) + 8, polynomials_[k], 8 * (k + 1));
    Vector* factors = polynomials_[request_.size + 3];
    for (std::size_t v = 0; v < vectors_for(k + 1); ++v)
      factors[v] = multiply_add(lanes_, row_[v], chain_[v], Vector{});
    // Polynomial j has degree j, so the rows form a triangle. A task takes some of its columns.
    const std::size_t tasks = 2 * tasks_for(k * k / 2) - 1;
    const std::size_t each = (vectors_for(k + 1) + 8 * tasks - 1) / (8 * tasks) * 8;
    share(tasks, k * k / 2, [&](const Lanes& lanes, std::size_t task) {
      for (std::size_t begin = task * each * width; begin <= k; begin += rows_at_once) {
        const std::size_t end = lesser(k + 1, begin + rows_at_once);
        combine_rows(lanes, next, factors, polynomials_, begin, end, task * each,
                     lesser(vectors_for(end), (task + 1) * each));
      }
    });
  }

  // Adds rows [begin, end), by these factors, to the working row from vector v_begin on.
  void combine_in_parallel(const Vector* factors, Rows<Lanes> rows, std::size_t begin, std::size_t end,
                           std::size_t v_begin) {
    const std::size_t operations = (end - begin) * (vectors_ - v_begin) * width;
    const std::size_t tasks = tasks_for(operations);
    const std::size_t each = (vectors_ - v_begin + 8 * tasks - 1) / (8 * tasks) * 8;
    share(tasks, operations, [&](const Lanes& lanes, std::size_t task) {
      combine_rows(lanes, row_, factors, rows, begin, end, v_begin + task * each,
                   lesser(vectors_, v_begin + (task + 1) * each));
    });
  }

  // Tuning, in multiply-adds. A task must outweigh handing it to a thread, and work below the second is not
  // even worth a progress poll. The pencil of `scripts/bench scaling` shows the effect.
  static constexpr std::size_t operations_per_task = std::size_t{1} << 16U;
  static constexpr std::size_t least_operations_reported = std::size_t{1} << 12U;

  std::size_t tasks_for(std::size_t operations) const {
    return greater(1, lesser(request_.runner.threads, operations / operations_per_task));
  }

  template <class Task>
  void share(std::size_t tasks, std::size_t operations, Task task) {
    if (operations < least_operations_reported) return task(lanes_, 0);
    share_tasks<Lanes>(request_.runner, request_.prime, tasks, static_cast<double>(operations), task);
  }

  const Lanes lanes_;
  const CharacteristicRequest request_;
  std::size_t vectors_;
  Rows<Lanes> matrix_;
  Rows<Lanes> basis_;
  Rows<Lanes> polynomials_;
  Vector* row_;
  Vector* chain_;     // at j, the product b_j ... b_(k-1)
  Vector* inverses_;  // one vector per basis row
  Vector one_;
};

template <class Lanes>
void characteristic(const CharacteristicRequest& request) {
  Hessenberg<Lanes>(request).run();
}

}  // namespace pinmatch::algebra::kernels
