// The characteristic polynomial of a large matrix T by matrix products, which unlike Hessenberg's method do
// not wait for memory.
//
// Take a block V of s random columns. If K = [V, TV, ..., T^(d-1) V] is square and regular, solve for
// T^d V + the sum over j < d of T^j V C_j = 0. In the basis K, T is then the block companion matrix of
// x^d + the sum of C_j x^j, and has the determinant of that small matrix as its polynomial.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "algebra/field.hpp"
#include "algebra/kernel_abi.hpp"

namespace pinmatch::algebra {

// s. No eigenvalue may have more independent eigenvectors.
inline constexpr std::size_t krylov_block = 32;

// For a matrix of this size: the words from row to row, those of the whole workspace, and all other memory.
std::size_t krylov_stride(std::size_t size);
std::size_t krylov_words(std::size_t size);
double krylov_other_bytes(std::size_t size);

double krylov_operations(std::size_t size);

// The workspace begins with the rows of T, padded with zeros. Returns the coefficients from the constant up,
// or nothing if a leading minor of K vanishes or the field has too few points.
std::optional<std::vector<Residue>> characteristic_by_krylov(const Kernel& kernel, const Field& field,
                                                             std::size_t size, Residue* workspace,
                                                             TaskRunner runner);

}  // namespace pinmatch::algebra
