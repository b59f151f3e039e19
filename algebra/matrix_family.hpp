// Square matrices that share one pattern and differ in the values of a few terms:
// a cell is the sum, over its entries, of coefficient * value(term).
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/envelope.hpp"
#include "algebra/field.hpp"

namespace pinmatch::algebra {

// The entries, and the products of the sparse head, in the order in which the kernels read them.
// Shared by all threads.
class MatrixFamily {
 public:
  // `envelope` is that of `entries`, and both must outlive the family. There is one coefficient per entry.
  MatrixFamily(const Envelope& envelope, std::size_t terms, std::span<const Entry> entries,
               std::span<const Residue> coefficients, PollCallback poll);

  static double bytes(const Envelope& envelope, std::size_t entries);

  const Envelope& envelope() const { return *envelope_; }
  std::size_t terms() const { return terms_; }
  std::span<const Entry> entries() const { return entries_; }
  std::span<const Residue> coefficients() const { return coefficients_; }

  // Fills in the part of a request that describes the matrices.
  void describe(EliminationRequest& request) const;

 private:
  const Envelope* envelope_;
  std::size_t terms_;
  std::span<const Entry> entries_;
  std::span<const Residue> coefficients_;
  std::vector<std::uint32_t> cell_end_;
  std::vector<std::uint32_t> sorted_terms_;
  std::vector<Residue> sorted_coefficients_;
  std::vector<std::uint32_t> pivot_cell_;
  std::vector<std::uint32_t> pair_end_;
  std::vector<CellPair> pairs_;
};

// For callers that never stop a kernel.
inline constexpr PollCallback no_poll{[](void*, double) {}, nullptr};

}  // namespace pinmatch::algebra
