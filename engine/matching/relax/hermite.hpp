// A sublattice of the integer vectors, held in Hermite normal form. In d dimensions, testing a vector takes
// O(d^2) operations on integers of any size, and inserting one at most O(d^3).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/runtime/progress_poll.hpp"
#include "problems/big_integers.hpp"
#include "problems/wide.hpp"

namespace pinmatch::engine {

class HermiteBasis {
 public:
  using Vector = std::vector<problems::Wide>;

  // The product of `factors` with any vector of the lattice is a multiple of the modulus, or 0 if that is 0.
  struct Congruence {
    Vector factors;  // empty if they do not fit in 62 bits
    std::int64_t modulus;
  };

  explicit HermiteBasis(std::size_t dimension) : rows_(dimension) {}

  void insert(const Vector& vector, ProgressPoll& poll);

  // A congruence that the vector breaks, or nothing if it is in the lattice.
  std::optional<Congruence> separate(const Vector& vector) const;

 private:
  using Row = std::vector<NTL::ZZ>;

  Row row_of(const Vector& vector) const;
  void reduce_rows(ProgressPoll& poll);

  std::vector<Row> rows_;  // by the column of the pivot, which is positive; empty if there is none
  long bits_ = 64;         // of the largest entry
};

}  // namespace pinmatch::engine
