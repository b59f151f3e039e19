// The part of a matrix that elimination without pivoting can fill: in each row, everything from the first
// nonzero to the diagonal, and likewise in each column. Banded and block-diagonal matrices are stored and
// eliminated within it; a dense matrix is the case in which it is everything. Pivots with few neighbours may
// be taken out beforehand, as a sparse head.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/entry.hpp"
#include "algebra/kernel_abi.hpp"
#include "algebra/sparse_head.hpp"

namespace pinmatch::algebra {

class Envelope {
 public:
  // A skew-symmetric matrix has an even size. Pivots with up to `sparse_neighbours` neighbours go in the
  // head, except for the last `least_core` indices.
  Envelope(std::size_t size, Symmetry symmetry, std::span<const Entry> entries,
           std::size_t sparse_neighbours = 0, std::size_t least_core = 0);

  static Envelope dense(std::size_t size, Symmetry symmetry);

  std::size_t size() const { return size_; }
  const SparseHead& head() const { return head_; }
  std::size_t lines() const { return (head_.core_size() + 1) / 2; }
  Symmetry symmetry() const { return symmetry_; }
  std::size_t stored_cells() const { return 4 * blocks_ + head_.cells(); }

  // Where a cell inside the envelope is stored.
  std::size_t cell(std::size_t row, std::size_t column) const;

  // The cell that holds a 1 to make the size even; past the last cell if it is even already.
  std::size_t padding_cell() const;

  // Multiply-adds for one determinant, with a reduction counted as two.
  double operations() const { return head_operations() + work_before_.back(); }
  double head_operations() const;

  EnvelopeView view() const;

 private:
  struct Triangle {
    std::vector<std::uint32_t> first;
    std::vector<std::size_t> origin;
    std::vector<std::uint32_t> reach;
  };

  // Places the triangle's lines after the blocks placed so far. Returns how many lines cross each pivot.
  std::vector<double> lay_out(Triangle& triangle, bool with_diagonal);

  std::size_t core_cell(std::size_t row, std::size_t column) const;

  std::size_t size_;
  Symmetry symmetry_;
  SparseHead head_;
  std::size_t blocks_ = 0;
  Triangle lower_;
  Triangle upper_;
  std::vector<double> work_before_;
};

}  // namespace pinmatch::algebra
