// The slow way, for the rare point at which a kernel meets a zero pivot.
#pragma once

#include <span>

#include "algebra/field.hpp"
#include "algebra/matrix_family.hpp"

namespace pinmatch::algebra {

// The determinant, or the Pfaffian of a skew-symmetric family, with these values of the terms.
Residue eliminate_with_pivoting(const Field& field, const MatrixFamily& family,
                                std::span<const Residue> term_values, PollCallback poll);

}  // namespace pinmatch::algebra
