// Determinants and Pfaffians by block LU in Crout order, one matrix per lane, without a pivot search.
//
// With S the Schur complement at the time of pivot block k, the factors that replace the matrix are
//   lower(i, k) = S(i, k),   diagonal(k) = -inverse(S(k, k)),   upper(k, j) = diagonal(k) * S(k, j),
// so that S(i, j) = A(i, j) + the sum over earlier k of lower(i, k) * upper(k, j): one dot product and one
// reduction per entry. The determinant is the product of those of the pivot blocks. In a skew-symmetric
// matrix S(k, j) = -transpose(S(j, k)), which halves the work, and a pivot block's Pfaffian is one entry.
//
// Lines that begin in the first column, as in a dense matrix, take Winograd's products once they are long.
//
// An inversion is a chain of some fifty dependent multiplications. Pivots of size two halve their number,
// and several groups of matrices advance in step to share each one.
#pragma once

#include <array>
#include <cstddef>

#include "algebra/kernel_abi.hpp"
#include "algebra/kernels/blocks.hpp"
#include "algebra/kernels/sparse.hpp"

namespace pinmatch::algebra::kernels {

template <class Lanes>
class Elimination {
 public:
  using Vector = typename Lanes::Vector;

  explicit Elimination(const EliminationRequest& request)
      : lanes_(request.prime), request_(request), shape_(request.envelope) {}

  void run() {
    assemble();
    clear_corrections();
    all_pivots_ = lanes_.broadcast(1);
    for (std::size_t group = 0; group < request_.groups; ++group) results_[group] = all_pivots_;
    if (request_.program.levels > 0) {
      SparseElimination<Lanes>(lanes_, request_, results_, all_pivots_).run();
      request_.poll.call(request_.poll.context, request_.program.operations);
    }
    for (std::size_t begin = 0; begin < shape_.lines; begin += panel_lines) {
      const std::size_t end = lesser(begin + panel_lines, shape_.lines);
      factor_square(begin, end);
      for (std::size_t group = 0; group < request_.groups; ++group) {
        update_lower(group, end, shape_.lower.reach[end - 1], begin, end);
        update_upper(group, end, shape_.upper.reach[end - 1], begin, end);
      }
      request_.poll.call(request_.poll.context, shape_.work_before[end] - shape_.work_before[begin]);
    }
    write_results();
  }

 private:
  // Pivot blocks per panel. The panel's own lines stay in cache while all later ones pass by once.
  static constexpr std::size_t panel_lines = 8;
  static constexpr std::size_t bytes_together =
      16384;  // of lines that advance together; half the first-level cache
  static constexpr bool may_pair = requires {
    requires Lanes::least_paired_blocks >
    0;
  };
  static constexpr std::size_t cells_per_poll = std::size_t{1} << 18U;

  Vector* cells(std::size_t group) const {
    return static_cast<Vector*>(request_.matrices) + group * request_.spacing;
  }
  Block<Lanes>* matrix(std::size_t group) const { return reinterpret_cast<Block<Lanes>*>(cells(group)); }

  void assemble() {
    auto* values = static_cast<Vector*>(request_.scratch);
    encode_terms(lanes_, request_.term_values, request_.terms, request_.stride, request_.groups, values);
    for (std::size_t i = 0; i < request_.terms * request_.groups; ++i) values[i] = lanes_.for_bare(values[i]);
    for (std::size_t begin = 0; begin < shape_.cells; begin += cells_per_poll) {
      if (begin > 0) request_.poll.call(request_.poll.context, 0);
      const std::size_t end = lesser(begin + cells_per_poll, shape_.cells);
      request_.groups == 1 ? assemble_cells<true>(values, begin, end)
                           : assemble_cells<false>(values, begin, end);
    }
    for (std::size_t group = 0; group < request_.groups && request_.padding_cell < shape_.cells; ++group)
      cells(group)[request_.padding_cell] = lanes_.broadcast(1);
  }

  // Vector stores may alias anything, so what the loop reads is copied to locals first.
  template <bool IsAlone>
  [[gnu::noinline]] void assemble_cells(const Vector* values, std::size_t cell, std::size_t cell_end) const {
    const Lanes lanes(request_.prime);
    const EliminationRequest request = request_;
    const std::size_t groups = IsAlone ? 1 : request.groups;
    // The envelope's cells are reduced again before they are factors, but those of the sparse head may not
    // be.
    const std::size_t loose_end =
        request.program.levels > 0 ? request.program.pivot_cell[0] : request.envelope.cells;
    for (std::size_t begin = cell == 0 ? 0 : request.cell_end[cell - 1]; cell < cell_end; ++cell) {
      const std::size_t end = request.cell_end[cell];
      Vector* first = static_cast<Vector*>(request.matrices) + cell;
      if (end == begin + 1) {
        const Vector coefficient = lanes.bare(request.coefficients[begin]);
        const Vector* term = values + request.entry_term[begin] * groups;
        for (std::size_t group = 0; group < groups; ++group)
          first[group * request.spacing] = cell < loose_end
                                               ? lanes.multiply(coefficient, term[group])
                                               : multiply_add(lanes, coefficient, term[group], Vector{});
      } else {
        sum_entries(lanes, request, groups, values, begin, end, first);
      }
      begin = end;
    }
  }

  [[gnu::always_inline]] static void sum_entries(const Lanes& lanes, const EliminationRequest& request,
                                                 std::size_t groups, const Vector* values, std::size_t begin,
                                                 std::size_t end, Vector* first) {
    constexpr std::size_t most_products = 4;
    const auto at = [&](std::size_t group) -> Vector& { return first[group * request.spacing]; };
    for (std::size_t group = 0; group < groups; ++group) at(group) = Vector{};
    for (; begin < end; begin += most_products) {
      const std::size_t count = lesser(most_products, end - begin);
      std::array<Vector, most_products> coefficients;
      for (std::size_t i = 0; i < count; ++i) coefficients[i] = lanes.bare(request.coefficients[begin + i]);
      for (std::size_t group = 0; group < groups; ++group) {
        auto sum = lanes.start();
        for (std::size_t i = 0; i < count; ++i) {
          lanes.add_product(sum, coefficients[i], values[request.entry_term[begin + i] * groups + group]);
        }
        at(group) = lanes.finish(sum, at(group));
      }
    }
  }

  // Factors the square of the panel that lies on the diagonal.
  void factor_square(std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      GroupValues<Lanes> pivots;
      for (std::size_t group = 0; group < request_.groups; ++group) {
        update_lower(group, k, end, k, k + 1);
        const Block<Lanes>& d = diagonal(matrix(group), k);
        pivots[group] = shape_.skew ? lanes_.negate(d[1][0])
                                    : two_products(lanes_, d[0][0], d[1][1], lanes_.negate(d[0][1]), d[1][0]);
        results_[group] = lanes_.multiply(results_[group], pivots[group]);
      }
      all_pivots_ = lanes_.multiply(all_pivots_, invert_together(lanes_, pivots, request_.groups));
      for (std::size_t group = 0; group < request_.groups; ++group) {
        invert_diagonal(diagonal(matrix(group), k), pivots[group]);
        update_upper(group, k + 1, end, k, k + 1);
      }
    }
  }

  Block<Lanes>& diagonal(Block<Lanes>* blocks, std::size_t k) const {
    return blocks[shape_.lower.origin[k] + k];
  }

  // d = -inverse(d), given the reciprocal of its determinant or Pfaffian.
  void invert_diagonal(Block<Lanes>& d, Vector reciprocal) const {
    const Vector opposite = lanes_.negate(reciprocal);
    if (shape_.skew) {
      d = {{{Vector{}, reciprocal}, {opposite, Vector{}}}};
    } else {
      d = {{{lanes_.multiply(d[1][1], opposite), lanes_.multiply(d[0][1], reciprocal)},
            {lanes_.multiply(d[1][0], reciprocal), lanes_.multiply(d[0][0], opposite)}}};
    }
  }

  // Computes blocks [k_begin, k_end) of lower lines [begin, end).
  void update_lower(std::size_t group, std::size_t begin, std::size_t end, std::size_t k_begin,
                    std::size_t k_end) const {
    update_lines<false>(group, begin, end, k_begin, k_end);
  }

  void update_upper(std::size_t group, std::size_t begin, std::size_t end, std::size_t k_begin,
                    std::size_t k_end) const {
    if (!shape_.skew) return update_lines<true>(group, begin, end, k_begin, k_end);
    Block<Lanes>* blocks = matrix(group);
    for (std::size_t line = begin; line < end; ++line) {
      for (std::size_t k = greater(k_begin, shape_.upper.first[line]); k < k_end; ++k) {
        const Block<Lanes>& mirror = blocks[shape_.lower.origin[line] + k];
        const Block<Lanes>& d = diagonal(blocks, k);
        const auto scaled = [&](Vector a, Vector b) { return multiply_add(lanes_, a, b, Vector{}); };
        blocks[shape_.upper.origin[line] + k] = {
            {{scaled(mirror[0][1], d[1][0]), scaled(mirror[0][0], d[0][1])},
             {scaled(mirror[1][1], d[1][0]), scaled(mirror[1][0], d[0][1])}}};
        extend_corrections(group, true, line, line + 1, k);
      }
    }
  }

  // A few lines advance together. Their blocks do not wait for each other, so the long chain of one block's
  // reduction overlaps with the next one's products.
  template <bool Upper>
  void update_lines(std::size_t group, std::size_t begin, std::size_t end, std::size_t k_begin,
                    std::size_t k_end) const {
    if (begin >= end) return;
    const std::size_t blocks = k_end - lesser(k_end - 1, (Upper ? shape_.upper : shape_.lower).first[begin]);
    const std::size_t together =
        k_end == k_begin + 1
            ? panel_lines
            : Lanes::tile *
                  greater(
                      1, lesser(panel_lines, bytes_together / (blocks * Lanes::tile * sizeof(Block<Lanes>))));
    for (; begin < end; begin += together) {
      for (std::size_t k = k_begin; k < k_end; ++k)
        update_blocks<Upper>(group, begin, lesser(end, begin + together), k);
    }
  }

  // Block k of each of these lines that has one.
  template <bool Upper>
  void update_blocks(std::size_t group, std::size_t begin, std::size_t end, std::size_t k) const {
    Block<Lanes>* blocks = matrix(group);
    const TriangleView own = Upper ? shape_.upper : shape_.lower;
    for (std::size_t line = begin; line < end; ++line) {
      if (own.first[line] > k) continue;
      if constexpr (Lanes::tile == 2) {
        static_assert(!may_pair, "the two lines of a tile would have to agree on it");
        if (line + 1 < end && own.first[line] == own.first[line + 1]) {
          add_products<Upper, 2>(group, blocks, line++, k);
          continue;
        }
      }
      add_products<Upper, 1>(group, blocks, line, k);
    }
    if constexpr (Upper) {
      const Block<Lanes>& d = diagonal(blocks, k);
      for (std::size_t line = begin; line < end; ++line) {
        if (own.first[line] <= k)
          blocks[own.origin[line] + k] = times_transpose(lanes_, blocks[own.origin[line] + k], d);
      }
    }
    extend_corrections(group, Upper, begin, end, k);
  }

  template <bool Upper, std::size_t Count>
  [[gnu::always_inline]] void add_products(std::size_t group, Block<Lanes>* blocks, std::size_t line,
                                           std::size_t k) const {
    const TriangleView& own = Upper ? shape_.upper : shape_.lower;
    const TriangleView& across = Upper ? shape_.lower : shape_.upper;
    std::array<Block<Lanes>*, Count> lines;
    for (std::size_t i = 0; i < Count; ++i) lines[i] = blocks + own.origin[line + i];
    const Block<Lanes>* other = blocks + across.origin[k];
    std::size_t done = greater(own.first[line], across.first[k]);
    if (!Upper && done >= k) {
      for (Block<Lanes>* each : lines) tighten(lanes_, each[k]);
    }
    if constexpr (may_pair) {
      if (done == 0 && is_paired(across, k)) {
        done = lesser(k, most_long_products);
        add_paired_products(lanes_, lines, corrections(group, Upper) + line, k, other,
                            corrections(group, !Upper)[k], done);
      }
    }
    add_line_products(lanes_, lines, k, other, done, k);
  }

  void extend_corrections(std::size_t group, bool upper, std::size_t begin, std::size_t end,
                          std::size_t k) const {
    if constexpr (may_pair) {
      if (!pairs_ || k >= most_long_products) return;
      const TriangleView& own = upper ? shape_.upper : shape_.lower;
      Corrections<Lanes>* all = corrections(group, upper);
      for (std::size_t line = greater(begin, k + 1); line < end; ++line) {
        if (is_paired(own, line)) add_corrections(lanes_, all[line], matrix(group)[own.origin[line] + k]);
      }
    }
  }

  bool is_paired(const TriangleView& triangle, std::size_t line) const {
    if constexpr (may_pair) return pairs_ && line >= Lanes::least_paired_blocks && triangle.first[line] == 0;
    return false;
  }

  // By line, for the blocks that it has so far, up to the diagonal.
  auto* corrections(std::size_t group, bool upper) const {
    static_assert(2 * sizeof(Corrections<Lanes>) <= correction_vectors * sizeof(Vector));
    Vector* start = static_cast<Vector*>(request_.scratch) + request_.groups * request_.terms;
    return reinterpret_cast<Corrections<Lanes>*>(start) + (2 * group + (upper ? 1 : 0)) * shape_.lines;
  }

  // Keeping them pays only if the lines go on well past the least length.
  void clear_corrections() {
    if constexpr (may_pair) {
      const std::size_t line = 2 * Lanes::least_paired_blocks;
      pairs_ = line < shape_.lines && shape_.lower.first[line] == 0 && shape_.upper.first[line] == 0;
      for (std::size_t i = 0; pairs_ && i < 2 * request_.groups * shape_.lines; ++i)
        corrections(0, false)[i] = {};
    }
  }

  // A zero pivot spoils the shared inverses, and so its lane in every group.
  void write_results() const {
    std::uint64_t* results = request_.results;
    lanes_.decode(all_pivots_, results);
    unsigned spoilt = 0;
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) spoilt |= (results[lane] == 0 ? 1U : 0U) << lane;
    for (std::size_t group = 0; group < request_.groups; ++group, results += Lanes::width) {
      lanes_.decode(results_[group], results);
      for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
        if (((spoilt >> lane) & 1U) != 0) results[lane] = 0;
      }
    }
  }

  const Lanes lanes_;
  const EliminationRequest request_;
  const EnvelopeView shape_;
  GroupValues<Lanes> results_{};
  Vector all_pivots_{};
  bool pairs_ = false;
};

template <class Lanes>
void eliminate(const EliminationRequest& request) {
  Elimination<Lanes>(request).run();
}

}  // namespace pinmatch::algebra::kernels
