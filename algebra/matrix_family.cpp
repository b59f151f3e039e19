#include "algebra/matrix_family.hpp"

#include <algorithm>

namespace pinmatch::algebra {

MatrixFamily::MatrixFamily(const Envelope& envelope, std::size_t terms, std::span<const Entry> entries,
                           std::span<const Residue> coefficients, Heartbeat heartbeat)
    : envelope_(&envelope),
      terms_(terms),
      entries_(entries),
      coefficients_(coefficients),
      sorted_terms_(entries.size()),
      sorted_coefficients_(entries.size()) {
  constexpr std::size_t stretch = std::size_t{1} << 18U;
  const auto beat_at = [&](std::size_t i) {
    if ((i + 1) % stretch == 0) heartbeat.beat(heartbeat.context, 0);
  };
  // A counting sort by cell, in which the starts move up until they are the ends.
  const std::size_t cells = envelope.stored_cells();
  cell_end_.reserve(cells);
  while (cell_end_.size() < cells) {
    cell_end_.resize(std::min(cells, cell_end_.size() + stretch));
    beat_at(cell_end_.size() - 1);
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    ++cell_end_[envelope.cell(entries[i].row, entries[i].column)];
    beat_at(i);
  }
  std::uint32_t start = 0;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const std::uint32_t count = cell_end_[cell];
    cell_end_[cell] = start;
    start += count;
    beat_at(cell);
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const std::uint32_t place = cell_end_[envelope.cell(entries[i].row, entries[i].column)]++;
    sorted_terms_[place] = entries[i].term;
    sorted_coefficients_[place] = coefficients[i];
    beat_at(i);
  }
}

double MatrixFamily::bytes(const Envelope& envelope, std::size_t entries) {
  return 4.0 * static_cast<double>(envelope.stored_cells()) + 12.0 * static_cast<double>(entries);
}

void MatrixFamily::describe(EliminationJob& job) const {
  const std::size_t size = envelope_->size();
  job.envelope = envelope_->view();
  job.cell_end = cell_end_.data();
  job.entry_term = sorted_terms_.data();
  job.coefficients = sorted_coefficients_.data();
  job.terms = terms_;
  job.padding_cell = size % 2 == 1 ? envelope_->cell(size, size) : envelope_->stored_cells();
}

}  // namespace pinmatch::algebra
