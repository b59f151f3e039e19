#include "engine/machine.hpp"

#include <omp.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <string>

#include "algebra/dispatch.hpp"
#include "algebra/evaluator.hpp"
#include "engine/memory.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch {
namespace engine {

int default_threads() { return omp_get_max_threads(); }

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
  const algebra::MatrixFamily family(envelope, 1, entries, coefficients, algebra::no_heartbeat);
  algebra::Evaluator evaluator(kernel, field, family, algebra::Evaluator::best_groups(kernel, envelope));
  std::fill(evaluator.term_values().begin(), evaluator.term_values().end(), 1);
  std::chrono::duration<double> fastest = std::chrono::hours(1);
  for (int round = 0; round < 8; ++round) {
    const auto start = std::chrono::steady_clock::now();
    evaluator.determinants(evaluator.capacity(), algebra::no_heartbeat);
    fastest = std::min<std::chrono::duration<double>>(fastest, std::chrono::steady_clock::now() - start);
  }
  return fastest.count() /
         (static_cast<double>(evaluator.capacity()) * (envelope.operations() + size * size));
}

const algebra::Kernel* forced_kernel() {
  const char* name = std::getenv("PINMATCH_KERNEL");
  if (name == nullptr || *name == '\0') return nullptr;
  if (const algebra::Kernel* kernel = algebra::find_kernel(name)) return kernel;
  std::string names;
  for (const algebra::Kernel* kernel : algebra::available_kernels()) {
    names += (names.empty() ? "" : ", ") + std::string(kernel->name);
  }
  throw InvalidInput("PINMATCH_KERNEL is \"" + std::string(name) + "\", but this CPU can run only: " + names);
}

}  // namespace engine

SystemInfo system_info() {
  SystemInfo info;
  info.version = PINMATCH_VERSION;
  for (const algebra::Kernel* kernel : algebra::available_kernels()) info.kernels.emplace_back(kernel->name);
  const algebra::Kernel* forced = engine::forced_kernel();
  info.kernel = forced != nullptr ? forced->name : info.kernels.front();
  info.threads = engine::default_threads();
  info.memory_limit = engine::default_memory_limit();
  return info;
}

}  // namespace pinmatch
