#include "algebra/krylov.hpp"

#include <algorithm>

#include "algebra/evaluator.hpp"
#include "algebra/vector_buffer.hpp"

namespace pinmatch::algebra {
namespace {

constexpr std::size_t krylov_groups = 4;

std::size_t whole_blocks(std::size_t size) { return round_up(size, krylov_block); }

// Lets the runner's owner stop the work.
PollCallback poll_of(TaskRunner& runner) {
  const auto call = [](void* context, double) {
    const auto& each = *static_cast<TaskRunner*>(context);
    each.run(
        each.context, 1, 0, [](void*, std::size_t) {}, nullptr);
  };
  return {call, &runner};
}

// The determinant of x^d + the sum of C_j x^j at x = 0, 1, ..., size. The C_j lie one below the other.
std::vector<Residue> determinants_at_integers(const Kernel& kernel, const Field& field, std::size_t size,
                                              const Residue* blocks, std::size_t stride, PollCallback poll) {
  constexpr auto block = static_cast<std::uint32_t>(krylov_block);
  std::vector<Entry> entries;
  std::vector<Residue> coefficients;
  entries.reserve((size + 1) * block);
  coefficients.reserve((size + 1) * block);
  for (std::uint32_t row = 0; row < size; ++row) {
    for (std::uint32_t column = 0; column < block; ++column) {
      entries.push_back({row % block, column, row / block});
      coefficients.push_back(blocks[row * stride + column]);
    }
  }
  const auto degree = static_cast<std::uint32_t>(size / block);
  for (std::uint32_t row = 0; row < block; ++row) {
    entries.push_back({row, row, degree});
    coefficients.push_back(1);
  }
  const Envelope envelope = Envelope::dense(block, Symmetry::none);
  const MatrixFamily family(envelope, degree + 1, entries, coefficients, poll);
  Evaluator evaluator(kernel, field, family, krylov_groups);
  std::vector<Residue> values;
  values.reserve(size + 1);
  while (values.size() <= size) {
    const std::size_t points = std::min(evaluator.capacity(), size + 1 - values.size());
    for (std::size_t point = 0; point < points; ++point) {
      Residue power = 1;
      for (std::size_t term = 0; term <= degree; ++term) {
        evaluator.term_values()[term * evaluator.capacity() + point] = power;
        power = field.multiply(power, values.size() + point);
      }
    }
    const auto determinants = evaluator.determinants(points, poll);
    values.insert(values.end(), determinants.begin(), determinants.end());
  }
  return values;
}

// From values at 0, 1, ... to coefficients, by Newton's forward differences.
void interpolate(const Field& field, std::vector<Residue>& values, PollCallback poll) {
  const std::size_t count = values.size();
  Residue factorial = 1;
  for (std::size_t k = 1; k < count; ++k) {
    for (std::size_t i = count - 1; i >= k; --i) values[i] = field.subtract(values[i], values[i - 1]);
    factorial = field.multiply(factorial, k);
  }
  Residue reciprocal = field.inverse(factorial);  // of k!
  for (std::size_t k = count; k-- > 0;) {
    values[k] = field.multiply(values[k], reciprocal);
    reciprocal = field.multiply(reciprocal, k);
    const Field::Multiplier point = field.prepare(k);
    for (std::size_t i = k; i + 1 < count; ++i)
      values[i] = field.subtract(values[i], field.multiply(values[i + 1], point));
    if (k % 16 == 0) poll.call(poll.context, 0);
  }
}

}  // namespace

std::size_t krylov_stride(std::size_t size) { return stride_for(whole_blocks(size) + krylov_block); }

std::size_t krylov_words(std::size_t size) {
  return 2 * whole_blocks(size) * krylov_stride(size) + solve_scratch_words;
}

double krylov_other_bytes(std::size_t size) {
  return 1100.0 * static_cast<double>(size) +
         8.0 * (krylov_groups + 1) * max_lanes * krylov_block * krylov_block;
}

double krylov_operations(std::size_t size) {
  const auto n = static_cast<double>(whole_blocks(size));
  return n * (4 * n * n / 3 + 6 * n * krylov_block + krylov_block * krylov_block * krylov_block);
}

std::optional<std::vector<Residue>> characteristic_by_krylov(const Kernel& kernel, const Field& field,
                                                             std::size_t size, Residue* workspace,
                                                             TaskRunner runner) {
  const std::size_t padded = whole_blocks(size);
  if (field.prime() <= padded) return std::nullopt;
  const std::size_t stride = krylov_stride(size);
  Residue* basis = workspace + padded * stride;
  // One nilpotent block, which adds a power of x to the polynomial and only one eigenvector.
  std::fill(workspace + size * stride, basis, 0);
  for (std::size_t row = size + 1; row < padded; ++row) workspace[row * stride + row - 1] = 1;
  for (std::size_t row = 0; row < padded; ++row) {
    for (std::size_t column = 0; column < krylov_block; ++column)
      basis[row * stride + column] = field.random(size, row, column);
  }
  const SolveRequest request{field.prime(),           padded, krylov_block, stride, basis,
                             basis + padded * stride, runner};
  if (kernel.solve_krylov(request, workspace) == 0) return std::nullopt;

  const PollCallback poll = poll_of(runner);
  std::vector<Residue> polynomial =
      determinants_at_integers(kernel, field, padded, basis + padded, stride, poll);
  interpolate(field, polynomial, poll);
  polynomial.erase(polynomial.begin(), polynomial.begin() + static_cast<std::ptrdiff_t>(padded - size));
  return polynomial;
}

}  // namespace pinmatch::algebra
