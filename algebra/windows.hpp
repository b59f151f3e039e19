// Bottom right corners of the inverses of many matrices, kept so that minors can be taken one after another.
// Threads may work on different groups at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "algebra/evaluator.hpp"
#include "algebra/field.hpp"
#include "algebra/vector_buffer.hpp"

namespace pinmatch::algebra {

class Windows {
 public:
  // Points [first_group * lanes, first_group * lanes + points), at most max_groups groups of them.
  struct Batch {
    std::size_t first_group;
    std::size_t points;
  };

  Windows(const Kernel& kernel, const Field& field, WindowShape shape, std::size_t groups);

  static double bytes_per_point(WindowShape shape);

  // Stores the inverses that `evaluator` has just factored. None of their determinants may be zero. The
  // window is a corner of the core, without the sparse head.
  void invert(Batch batch, const Evaluator& evaluator, PollCallback poll);

  // Removes from the matrices the row and the column whose minor is entry (row, column) of the inverse,
  // updating the live entries. Multiplies `scales`, one per point or none, by that entry. Returns false, with
  // the batch lost, if the minor is singular at some point.
  bool pivot(Batch batch, std::uint32_t row, std::uint32_t column, std::span<const std::uint32_t> live_rows,
             std::span<const std::uint32_t> live_columns, std::span<Residue> scales);

  // Adds to each probe's total the sum over the points of weights[term * stride + point] times its entry.
  // The stride is a multiple of the lanes, and the weights of idle lanes are zero.
  void probe(Batch batch, std::span<const Probe> probes, std::span<const Residue> weights, std::size_t stride,
             std::span<Residue> totals) const;

 private:
  std::size_t groups_of(Batch batch) const { return (batch.points + kernel_->lanes - 1) / kernel_->lanes; }
  void* window(std::size_t group) const {
    return store_.at(group * 4 * shape_.row_blocks * shape_.column_blocks);
  }

  const Kernel* kernel_;
  Field field_;
  WindowShape shape_;
  VectorBuffer store_;
};

}  // namespace pinmatch::algebra
