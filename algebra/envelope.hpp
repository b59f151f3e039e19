// The part of a matrix that elimination without pivoting can fill: in each row, everything from the first
// nonzero to the diagonal, and likewise in each column. Banded and block-diagonal matrices are stored and
// eliminated within it; a dense matrix is the case in which it is everything.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

// A summand of one cell of a matrix: a coefficient, kept apart, times the value of a term.
// In a skew-symmetric matrix row > column, and the mirror image is implied.
struct Entry {
  std::uint32_t row;
  std::uint32_t column;
  std::uint32_t term;
};

enum class Symmetry { none, skew };

class Envelope {
 public:
  // Takes memory in proportion to `size` only. A skew-symmetric matrix has an even size.
  Envelope(std::size_t size, Symmetry symmetry, std::span<const Entry> entries);

  std::size_t size() const { return size_; }
  std::size_t lines() const { return (size_ + 1) / 2; }
  Symmetry symmetry() const { return symmetry_; }
  std::size_t stored_cells() const { return 4 * blocks_; }

  // Where a cell inside the envelope is stored.
  std::size_t cell(std::size_t row, std::size_t column) const;

  // Multiply-adds for one determinant, with a reduction counted as two.
  double operations() const { return work_before_.back(); }

  EnvelopeView view() const;

 private:
  struct Triangle {
    std::vector<std::uint32_t> first;
    std::vector<std::size_t> origin;
    std::vector<std::uint32_t> reach;
  };

  // Places the triangle's lines after the blocks placed so far. Returns how many lines cross each pivot.
  std::vector<double> lay_out(Triangle& triangle, bool with_diagonal);

  std::size_t size_;
  Symmetry symmetry_;
  std::size_t blocks_ = 0;
  Triangle lower_;
  Triangle upper_;
  std::vector<double> work_before_;
};

}  // namespace pinmatch::algebra
