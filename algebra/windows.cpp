#include "algebra/windows.hpp"

#include <cassert>
#include <vector>

namespace pinmatch::algebra {

Windows::Windows(const Kernel& kernel, const Field& field, WindowShape shape, std::size_t groups)
    : kernel_(&kernel),
      field_(field),
      shape_(shape),
      store_(kernel, groups * 4 * shape.row_blocks * shape.column_blocks) {
  assert(shape.column_blocks <= shape.row_blocks);
}

double Windows::bytes_per_point(WindowShape shape) {
  return 32.0 * static_cast<double>(shape.row_blocks) * static_cast<double>(shape.column_blocks);
}

void Windows::invert(Batch batch, const Evaluator& evaluator, PollCallback poll) {
  assert(groups_of(batch) <= max_groups);
  const VectorBuffer scratch(*kernel_, 4 * shape_.row_blocks);
  for (std::size_t group = 0; group < groups_of(batch); ++group) {
    kernel_->invert({.prime = field_.prime(),
                     .envelope = evaluator.family().envelope().view(),
                     .factors = evaluator.factors(group),
                     .shape = shape_,
                     .window = window(batch.first_group + group),
                     .scratch = scratch.at(0),
                     .poll = poll});
  }
}

bool Windows::pivot(Batch batch, std::uint32_t row, std::uint32_t column,
                    std::span<const std::uint32_t> live_rows, std::span<const std::uint32_t> live_columns,
                    std::span<Residue> scales) {
  std::vector<Residue> pivots(groups_of(batch) * kernel_->lanes);
  kernel_->pivot({.prime = field_.prime(),
                  .shape = shape_,
                  .groups = groups_of(batch),
                  .windows = window(batch.first_group),
                  .row = row,
                  .column = column,
                  .live_rows = live_rows.data(),
                  .live_row_count = live_rows.size(),
                  .live_columns = live_columns.data(),
                  .live_column_count = live_columns.size(),
                  .pivots = pivots.data()});
  // Idle lanes repeat the last point, so a zero among them is also a zero among the points.
  for (std::size_t point = 0; point < batch.points; ++point) {
    if (pivots[point] == 0) return false;
    if (!scales.empty()) scales[point] = field_.multiply(scales[point], pivots[point]);
  }
  return true;
}

void Windows::probe(Batch batch, std::span<const Probe> probes, std::span<const Residue> weights,
                    std::size_t stride, std::span<Residue> totals) const {
  const std::size_t terms = weights.size() / stride;
  const VectorBuffer scratch(*kernel_, groups_of(batch) * terms);
  std::vector<Residue> sums(probes.size() * kernel_->lanes);
  kernel_->probe({.prime = field_.prime(),
                  .shape = shape_,
                  .groups = groups_of(batch),
                  .windows = window(batch.first_group),
                  .probes = probes.data(),
                  .probe_count = probes.size(),
                  .terms = terms,
                  .weights = weights.data(),
                  .stride = stride,
                  .scratch = scratch.at(0),
                  .sums = sums.data()});
  for (std::size_t i = 0; i < probes.size(); ++i) {
    for (std::size_t lane = 0; lane < kernel_->lanes; ++lane) {
      totals[i] = field_.add(totals[i], sums[i * kernel_->lanes + lane]);
    }
  }
}

}  // namespace pinmatch::algebra
