// How matrices are given: by their nonzeros.
#pragma once

#include <cstdint>

namespace pinmatch::algebra {

// A summand of one cell of a matrix: a coefficient, kept apart, times the value of a term.
// In a skew-symmetric matrix row > column, and the mirror image is implied.
struct Entry {
  std::uint32_t row;
  std::uint32_t column;
  std::uint32_t term;
};

enum class Symmetry { none, skew };

}  // namespace pinmatch::algebra
