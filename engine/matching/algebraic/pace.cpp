#include "engine/matching/algebraic/pace.hpp"

#include <algorithm>
#include <chrono>
#include <vector>

#include "algebra/evaluator.hpp"

namespace pinmatch::engine {

double measure_pace(const algebra::Kernel& kernel) {
  constexpr std::uint32_t size = 64;
  const algebra::Field field(algebra::largest_prime(48, 2).value());
  std::vector<algebra::Entry> entries;
  std::vector<algebra::Residue> coefficients;
  for (std::uint32_t cell = 0; cell < size * size; ++cell) {
    entries.push_back({cell / size, cell % size, 0});
    coefficients.push_back(field.random(0, 0, cell));
  }
  const algebra::Envelope envelope(size, algebra::Symmetry::none, entries);
  const algebra::MatrixFamily family(envelope, 1, entries, coefficients, algebra::no_poll);
  algebra::Evaluator evaluator(kernel, field, family, algebra::Evaluator::best_groups(kernel, envelope));
  std::fill(evaluator.term_values().begin(), evaluator.term_values().end(), 1);
  std::chrono::duration<double> fastest = std::chrono::hours(1);
  for (int round = 0; round < 8; ++round) {
    const auto start = std::chrono::steady_clock::now();
    evaluator.determinants(evaluator.capacity(), algebra::no_poll);
    fastest = std::min<std::chrono::duration<double>>(fastest, std::chrono::steady_clock::now() - start);
  }
  return fastest.count() /
         (static_cast<double>(evaluator.capacity()) * (envelope.operations() + size * size));
}

}  // namespace pinmatch::engine
