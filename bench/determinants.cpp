// Dense determinants on one thread: every kernel that this CPU has, beside NTL with the same prime.
// The counter `each` is the time per determinant. A kernel's time includes assembling its matrices.
#include <NTL/mat_lzz_p.h>
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "algebra/dispatch.hpp"
#include "algebra/evaluator.hpp"

namespace {

using namespace pinmatch::algebra;

Field field_of(const benchmark::State& state) {
  return Field(largest_prime(static_cast<int>(state.range(1)), 2).value());
}

void count_determinants(benchmark::State& state, std::size_t per_iteration) {
  state.counters["each"] = {static_cast<double>(per_iteration),
                            benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

void kernel_determinants(benchmark::State& state, const Kernel* kernel) {
  const auto size = static_cast<std::uint32_t>(state.range(0));
  const Field field = field_of(state);
  // Each cell is a random multiple of one of two terms, as in red-blue matching.
  std::vector<Entry> entries;
  std::vector<Residue> coefficients;
  for (std::uint32_t cell = 0; cell < size * size; ++cell) {
    entries.push_back({cell / size, cell % size, static_cast<std::uint32_t>(field.random(0, 0, cell) % 2)});
    coefficients.push_back(field.random(0, 1, cell));
  }
  const Envelope envelope(size, Symmetry::none, entries);
  const MatrixFamily family(envelope, 2, entries, coefficients, no_heartbeat);
  Evaluator evaluator(*kernel, field, family, Evaluator::best_groups(*kernel, envelope));
  std::uint64_t index = 0;
  for (Residue& value : evaluator.term_values()) value = field.random(0, 2, index++);
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(evaluator.determinants(evaluator.capacity(), no_heartbeat).front());
  }
  count_determinants(state, evaluator.capacity());
}

void ntl_determinant(benchmark::State& state) {
  const NTL::zz_pPush modulus(static_cast<long>(field_of(state).prime()));
  const NTL::mat_zz_p matrix = NTL::random_mat_zz_p(state.range(0), state.range(0));
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(NTL::determinant(matrix));
  count_determinants(state, 1);
}

// 47 bits reach the default error bound in one trial up to n = 126; 50 bits is the most that a plan uses.
void set_sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgNames({"n", "bits"})->Unit(benchmark::kMicrosecond);
  benchmark->ArgsProduct({{16, 32, 64, 128, 256, 512, 1024}, {47, max_prime_bits}});
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::RegisterBenchmark("ntl", ntl_determinant)->Apply(set_sizes);
  for (const Kernel* kernel : available_kernels()) {
    benchmark::RegisterBenchmark(kernel->name, kernel_determinants, kernel)->Apply(set_sizes);
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
