// The determinant of one dense matrix whose entries have low degree in y, as a polynomial in y.
//
// Put y = 1 + t and write the matrix as M + t B_1 + t^2 B_2 + ... If M is regular, the determinant is det(M)
// times det(I - t X_1 - t^2 X_2 - ...) with X_s = -inverse(M) B_s. That is the reversed characteristic
// polynomial of a companion matrix, which needs one row for each power of t that a column has. For degree 1
// this is the method of Sato and Yamaguchi (arXiv 2508.04081) and costs about seven determinants. For degree
// 0 it is a determinant that uses the lanes, and threads, within one matrix.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "algebra/entry.hpp"
#include "algebra/field.hpp"
#include "algebra/vector_buffer.hpp"

namespace pinmatch::algebra {

class PencilShape {
 public:
  // Entry i carries y^degrees[i]; without degrees, none does. The spans must outlive the shape.
  PencilShape(std::size_t size, Symmetry symmetry, std::span<const Entry> entries,
              std::span<const std::uint8_t> degrees);

  std::size_t companion_size() const { return first_state_.back(); }

  // Multiply-adds in matrix products, and in products of a row with a matrix.
  double block_operations() const;
  double row_operations() const;
  double bytes() const;

 private:
  friend class Pencil;

  std::size_t least_eigenvectors() const;
  std::size_t scratch_words(std::size_t padded_size) const;

  std::size_t size_;
  Symmetry symmetry_;
  std::span<const Entry> entries_;
  std::span<const std::uint8_t> degrees_;
  std::vector<std::size_t> first_state_;  // by column, its first row in the companion matrix
  bool suits_krylov_ = false;
};

// One pencil serves one point at a time.
class Pencil {
 public:
  Pencil(const Kernel& kernel, const Field& field, const PencilShape& shape);

  // The coefficients, from y^0 up. Nothing if a leading minor of M vanishes (with the rows of each pair
  // swapped, if it is skew). For a skew-symmetric matrix, the Pfaffian over the Pfaffian of M.
  std::optional<std::vector<Residue>> determinant(std::span<const Residue> coefficients,
                                                  std::span<const Residue> term_values, TaskRunner runner);

 private:
  void assemble(std::span<const Residue> coefficients, std::span<const Residue> term_values,
                TaskRunner runner);
  Residue* write_companion(std::size_t stride, TaskRunner runner);
  std::vector<Residue> companion_polynomial(TaskRunner runner);

  const Kernel* kernel_;
  Field field_;
  const PencilShape* shape_;
  std::size_t padded_size_;
  std::size_t right_columns_;
  std::size_t stride_;
  VectorBuffer matrix_;
  VectorBuffer scratch_;
  bool tries_krylov_;  // until it fails once
};

// Runs tasks one after another on the calling thread.
inline constexpr TaskRunner serial_tasks{
    [](void*, std::size_t count, double, void (*task)(void*, std::size_t), void* closure) {
      for (std::size_t i = 0; i < count; ++i) task(closure, i);
    },
    nullptr, 1};

}  // namespace pinmatch::algebra
