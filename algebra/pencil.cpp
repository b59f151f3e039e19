#include "algebra/pencil.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "algebra/krylov.hpp"

namespace pinmatch::algebra {
namespace {

constexpr std::size_t widest_unit = 2 * max_lanes;
constexpr std::size_t least_krylov_size = 320;  // below it, Hessenberg's rows stay in the cache

// Calls visit(begin, end) for stretches of [0, count), which the runner may share or stop between.
template <class Visit>
void in_stretches(TaskRunner runner, std::size_t count, std::size_t stretch, Visit visit) {
  auto task = [&](std::size_t index) { visit(index * stretch, std::min(count, (index + 1) * stretch)); };
  const auto call = [](void* closure, std::size_t index) { (*static_cast<decltype(task)*>(closure))(index); };
  runner.run(runner.context, (count + stretch - 1) / stretch, 0, call, &task);
}

// The square root with constant term 1 of a polynomial that is a square.
std::vector<Residue> square_root(const Field& field, const std::vector<Residue>& square) {
  const Residue half = field.inverse(2);
  std::vector<Residue> root{1};
  for (std::size_t k = 1; 2 * k < square.size(); ++k) {
    Residue rest = square[k];
    for (std::size_t i = 1; i < k; ++i) rest = field.subtract(rest, field.multiply(root[i], root[k - i]));
    root.push_back(field.multiply(rest, half));
  }
  return root;
}

// From a polynomial in t to the same in y = 1 + t.
void shift_back(const Field& field, std::vector<Residue>& polynomial) {
  for (std::size_t done = 1; done < polynomial.size(); ++done) {
    for (std::size_t i = polynomial.size() - 1 - done; i + 1 < polynomial.size(); ++i) {
      polynomial[i] = field.subtract(polynomial[i], polynomial[i + 1]);
    }
  }
}

}  // namespace

PencilShape::PencilShape(std::size_t size, Symmetry symmetry, std::span<const Entry> entries,
                         std::span<const std::uint8_t> degrees)
    : size_(size), symmetry_(symmetry), entries_(entries), degrees_(degrees), first_state_(size + 1) {
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    const auto raise = [&](std::size_t column) {
      first_state_[column + 1] = std::max<std::size_t>(first_state_[column + 1], degrees[i]);
    };
    raise(entries[i].column);
    if (symmetry == Symmetry::skew) raise(entries[i].row);
  }
  std::partial_sum(first_state_.begin(), first_state_.end(), first_state_.begin());
  suits_krylov_ = companion_size() >= least_krylov_size && least_eigenvectors() < krylov_block / 2;
}

// The companion matrix has an eigenvector for each row or column that vanishes at y = 0, and for each by
// which the columns' leading coefficients lack rows.
std::size_t PencilShape::least_eigenvectors() const {
  constexpr unsigned constant_row = 1;
  constexpr unsigned constant_column = 2;
  constexpr unsigned leading_row = 4;
  std::vector<std::uint8_t> marks(size_);
  const auto degree_of = [&](std::size_t column) { return first_state_[column + 1] - first_state_[column]; };
  const auto mark = [&](std::size_t row, std::size_t column, std::size_t degree) {
    const auto is_constant = static_cast<unsigned>(degree == 0);
    const auto is_leading = static_cast<unsigned>(degree == degree_of(column));
    marks[row] |= static_cast<std::uint8_t>(is_constant * constant_row | is_leading * leading_row);
    marks[column] |= static_cast<std::uint8_t>(is_constant * constant_column);
  };
  for (std::size_t i = 0; i < degrees_.size(); ++i) {
    mark(entries_[i].row, entries_[i].column, degrees_[i]);
    if (symmetry_ == Symmetry::skew) mark(entries_[i].column, entries_[i].row, degrees_[i]);
  }
  const auto lacking = [&](unsigned bit) {
    return static_cast<std::size_t>(
        std::count_if(marks.begin(), marks.end(), [&](unsigned each) { return (each & bit) == 0; }));
  };
  return std::max({lacking(constant_row), lacking(constant_column), lacking(leading_row)});
}

std::size_t PencilShape::scratch_words(std::size_t padded_size) const {
  const std::size_t states = companion_size();
  const std::size_t for_hessenberg = (3 * states + characteristic_spare_rows) * stride_for(states + 1);
  return std::max({std::min(solve_scratch_words, 3 * padded_size * padded_size),
                   states == 0 ? 0 : for_hessenberg, suits_krylov_ ? krylov_words(states) : 0});
}

double PencilShape::block_operations() const {
  const auto n = static_cast<double>(size_);
  const auto m = static_cast<double>(companion_size());
  const double block = std::min(128.0, 3 * std::sqrt(n));
  return n * n * (n / 3 + m) + n * block * (n / 2 + block) +
         (suits_krylov_ ? krylov_operations(companion_size()) : 0);
}

double PencilShape::row_operations() const {
  return suits_krylov_ ? 0 : std::pow(static_cast<double>(companion_size()), 3);
}

double PencilShape::bytes() const {
  const std::size_t rows = round_up(size_, widest_unit);
  const auto matrix = static_cast<double>(rows) *
                      static_cast<double>(stride_for(rows + round_up(companion_size(), widest_unit)));
  return 8 * (matrix + static_cast<double>(scratch_words(rows) + 4 * companion_size())) +
         (suits_krylov_ ? krylov_other_bytes(companion_size()) : 0);
}

Pencil::Pencil(const Kernel& kernel, const Field& field, const PencilShape& shape)
    : kernel_(&kernel),
      field_(field),
      shape_(&shape),
      padded_size_(round_up(std::max<std::size_t>(shape.size_, 1), kernel.dense_unit)),
      right_columns_(round_up(shape.companion_size(), kernel.dense_unit)),
      stride_(stride_for(padded_size_ + right_columns_)),
      matrix_(kernel, padded_size_ * stride_ / kernel.lanes),
      scratch_(kernel, shape.scratch_words(padded_size_) / kernel.lanes),
      tries_krylov_(shape.suits_krylov_) {
  assert(field.prime() >> kernel.prime_bits == 0);
}

void Pencil::assemble(std::span<const Residue> coefficients, std::span<const Residue> term_values,
                      TaskRunner runner) {
  auto* words = static_cast<Residue*>(matrix_.at(0));
  in_stretches(runner, padded_size_, 64, [&](std::size_t begin, std::size_t end) {
    std::fill(words + begin * stride_, words + end * stride_, 0);
    for (std::size_t row = std::max(begin, shape_->size_); row < end; ++row) words[row * stride_ + row] = 1;
  });
  std::vector<Field::Multiplier> multipliers;
  multipliers.reserve(term_values.size());
  for (const Residue value : term_values) multipliers.push_back(field_.prepare(value));

  // (1 + t)^degree spreads a value over M and the B_s by binomial coefficients.
  const auto add = [&](std::size_t row, std::size_t column, Residue value, std::uint64_t degree) {
    Residue* cells = words + row * stride_;
    cells[column] = field_.add(cells[column], value);
    if (shape_->degrees_.empty()) return;
    // The top power without a branch, which would be mispredicted. A constant adds zero to some cell.
    Residue* powers = cells + padded_size_ + shape_->first_state_[column] - 1;
    powers[degree] = field_.add(powers[degree], value * static_cast<Residue>(degree > 0));
    std::uint64_t binomial = degree;
    for (std::uint64_t power = 1; power < degree;
         binomial = binomial * (degree - power) / (power + 1), ++power) {
      powers[power] = field_.add(powers[power], field_.multiply(value, binomial % field_.prime()));
    }
  };
  const auto add_entries = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Entry& entry = shape_->entries_[i];
      const Residue value = field_.multiply(coefficients[i], multipliers[entry.term]);
      const std::uint64_t degree = shape_->degrees_.empty() ? 0 : shape_->degrees_[i];
      if (shape_->symmetry_ == Symmetry::none) {
        add(entry.row, entry.column, value, degree);
      } else {
        add(entry.row ^ 1U, entry.column, value, degree);
        add(entry.column ^ 1U, entry.row, field_.subtract(0, value), degree);
      }
    }
  };
  // One stretch at a time, because entries in different stretches may share a cell.
  constexpr std::size_t stretch = std::size_t{1} << 20U;
  for (std::size_t first = 0; first < coefficients.size(); first += stretch) {
    in_stretches(runner, std::min(stretch, coefficients.size() - first), stretch,
                 [&](std::size_t, std::size_t count) { add_entries(first, first + count); });
  }
}

// With z_(j,s) = t^s v_j, the equation v = (t X_1 + t^2 X_2 + ...) v becomes z = t T z.
Residue* Pencil::write_companion(std::size_t stride, TaskRunner runner) {
  const std::size_t size = shape_->companion_size();
  auto* companion = static_cast<Residue*>(scratch_.at(0));
  const auto* solution = static_cast<const Residue*>(matrix_.at(0)) + padded_size_;
  in_stretches(runner, shape_->size_, 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t column = begin; column < end; ++column) {
      for (std::size_t state = shape_->first_state_[column]; state < shape_->first_state_[column + 1];
           ++state) {
        Residue* row = companion + state * stride;
        std::fill_n(row, stride, 0);
        if (state == shape_->first_state_[column]) {
          std::copy_n(solution + column * stride_, size, row);
        } else {
          row[state - 1] = 1;
        }
      }
    }
  });
  return companion;
}

std::vector<Residue> Pencil::companion_polynomial(TaskRunner runner) {
  const std::size_t size = shape_->companion_size();
  if (size == 0) return {1};
  std::optional<std::vector<Residue>> polynomial;
  if (tries_krylov_) {
    polynomial = characteristic_by_krylov(*kernel_, field_, size,
                                          write_companion(krylov_stride(size), runner), runner);
    tries_krylov_ = polynomial.has_value();
  }
  if (!polynomial) {
    const std::size_t stride = stride_for(size + 1);
    kernel_->characteristic({field_.prime(), size, stride, write_companion(stride, runner), runner,
                             polynomial.emplace(size + 1).data()});
  }
  return {polynomial->rbegin(), polynomial->rend()};
}

std::optional<std::vector<Residue>> Pencil::determinant(std::span<const Residue> coefficients,
                                                        std::span<const Residue> term_values,
                                                        TaskRunner runner) {
  assemble(coefficients, term_values, runner);
  const Residue at_one = kernel_->solve(
      {field_.prime(), padded_size_, right_columns_, stride_, matrix_.at(0), scratch_.at(0), runner});
  if (at_one == 0) return std::nullopt;
  std::vector<Residue> polynomial = companion_polynomial(runner);
  if (shape_->symmetry_ == Symmetry::skew) {
    polynomial = square_root(field_, polynomial);
  } else {
    for (Residue& coefficient : polynomial) coefficient = field_.multiply(coefficient, at_one);
  }
  shift_back(field_, polynomial);
  return polynomial;
}

}  // namespace pinmatch::algebra
