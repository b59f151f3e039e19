#include "algebra/matrix_family.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::algebra {
namespace {

// A counting sort. for_each(emit) calls emit(cell, put) for every item, and put(place) stores the item.
// Returns where each cell's items end.
template <class ForEach>
std::vector<std::uint32_t> sort_by_cell(std::size_t cells, PollCallback poll, ForEach for_each) {
  constexpr std::size_t stretch = std::size_t{1} << 18U;
  std::size_t steps = 0;
  const auto step = [&] {
    if (++steps % stretch == 0) poll.call(poll.context, 0);
  };
  std::vector<std::uint32_t> ends;
  ends.reserve(cells);
  while (ends.size() < cells) {
    ends.resize(std::min(cells, ends.size() + stretch));
    poll.call(poll.context, 0);
  }
  for_each([&](std::size_t cell, auto) {
    ++ends[cell];
    step();
  });
  std::uint32_t start = 0;
  for (std::uint32_t& end : ends) {
    start += std::exchange(end, start);
    step();
  }
  for_each([&](std::size_t cell, auto put) {
    put(ends[cell]++);
    step();
  });
  return ends;
}

}  // namespace

MatrixFamily::MatrixFamily(const Envelope& envelope, std::size_t terms, std::span<const Entry> entries,
                           std::span<const Residue> coefficients, PollCallback poll)
    : envelope_(&envelope),
      terms_(terms),
      entries_(entries),
      coefficients_(coefficients),
      sorted_terms_(entries.size()),
      sorted_coefficients_(entries.size()),
      pairs_(static_cast<std::size_t>(envelope.head().products())) {
  cell_end_ = sort_by_cell(envelope.stored_cells(), poll, [&](auto emit) {
    for (std::size_t i = 0; i < entries.size(); ++i) {
      emit(envelope.cell(entries[i].row, entries[i].column), [&](std::size_t place) {
        sorted_terms_[place] = entries[i].term;
        sorted_coefficients_[place] = coefficients[i];
      });
    }
  });
  const SparseHead& head = envelope.head();
  if (head.empty()) return;
  const auto stored = [&](std::size_t cell) {
    return static_cast<std::uint32_t>(envelope.stored_cells() - head.cells() + cell);
  };
  for (const std::uint32_t cell : head.pivot_cells()) pivot_cell_.push_back(stored(cell));
  pair_end_ = sort_by_cell(envelope.stored_cells(), poll, [&](auto emit) {
    head.for_each_product([&](std::size_t row, std::size_t column, std::size_t lower, std::size_t upper) {
      emit(envelope.cell(row, column), [&](std::size_t place) {
        pairs_[place] = {stored(lower), stored(upper)};
      });
    });
  });
}

double MatrixFamily::bytes(const Envelope& envelope, std::size_t entries) {
  const double per_cell = envelope.head().empty() ? 4 : 16;
  return per_cell * static_cast<double>(envelope.stored_cells()) + 12.0 * static_cast<double>(entries) +
         8 * envelope.head().products();
}

void MatrixFamily::describe(EliminationRequest& request) const {
  const auto level_ends = envelope_->head().level_ends();
  request.envelope = envelope_->view();
  request.program = {level_ends.size(), level_ends.data(), pivot_cell_.data(),
                     pair_end_.data(),  pairs_.data(),     envelope_->head_operations()};
  request.cell_end = cell_end_.data();
  request.entry_term = sorted_terms_.data();
  request.coefficients = sorted_coefficients_.data();
  request.terms = terms_;
  request.padding_cell = envelope_->padding_cell();
}

}  // namespace pinmatch::algebra
