// FFLAS-FFPACK on one thread: its determinant, and the solve and characteristic polynomial that give a
// red-blue spectrum. Its routines overwrite their input, so a copy is part of each time, as assembly is of
// ours.
#include <benchmark/benchmark.h>
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/givpoly1.h>
#include <givaro/modular-balanced.h>

#include <vector>

#include "counters.hpp"

namespace {

using Doubles = Givaro::ModularBalanced<double>;

Doubles field_of(const benchmark::State& state) {
  Givaro::Integer prime;
  Givaro::IntPrimeDom().prevprime(prime, Givaro::Integer(1L << state.range(1)));
  return {static_cast<double>(prime)};
}

std::vector<double> random_matrix(const Doubles& field, std::size_t size, std::uint64_t seed) {
  std::vector<double> matrix(size * size);
  Doubles::RandIter random(field, seed);
  for (double& cell : matrix) random.random(cell);
  return matrix;
}

void determinant(benchmark::State& state) {
  const auto n = static_cast<std::size_t>(state.range(0));
  const Doubles field = field_of(state);
  const std::vector<double> matrix = random_matrix(field, n, 1);
  std::vector<double> copy;
  for ([[maybe_unused]] auto iteration : state) {
    copy = matrix;
    double result = 0;
    benchmark::DoNotOptimize(FFPACK::Det(field, result, n, copy.data(), n));
  }
  count_items(state, 1);
}

void pencil(benchmark::State& state, FFPACK::FFPACK_CHARPOLY_TAG algorithm) {
  const auto n = static_cast<std::size_t>(state.range(0));
  const Doubles field = field_of(state);
  const Givaro::Poly1Dom<Doubles> ring(field);
  Doubles::RandIter random(field, 3);
  const std::vector<double> blue = random_matrix(field, n, 1);
  const std::vector<double> red = random_matrix(field, n, 2);
  std::vector<double> left;
  std::vector<double> right;
  for ([[maybe_unused]] auto iteration : state) {
    left = blue;
    right = red;
    int info = 0;
    FFPACK::fgesv(field, FFLAS::FflasLeft, n, n, left.data(), n, right.data(), n, &info);
    Givaro::Poly1Dom<Doubles>::Element polynomial;
    benchmark::DoNotOptimize(
        FFPACK::CharPoly(ring, polynomial, n, right.data(), n, random, algorithm).size());
  }
  count_items(state, 1);
}

void set_primes(benchmark::internal::Benchmark* benchmark, const std::vector<std::int64_t>& sizes) {
  benchmark->ArgNames({"n", "bits"})->Unit(benchmark::kMicrosecond)->ArgsProduct({sizes, {22, 23, 25, 26}});
}

void all_sizes(benchmark::internal::Benchmark* benchmark) {
  set_primes(benchmark, {16, 32, 64, 128, 256, 512, 1024, 2048});
}
void pencil_size(benchmark::internal::Benchmark* benchmark) { set_primes(benchmark, {512}); }

}  // namespace

BENCHMARK(determinant)->Name("ffpack")->Apply(all_sizes);
BENCHMARK_CAPTURE(pencil, automatic, FFPACK::FfpackAuto)->Name("ffpack/pencil/auto")->Apply(pencil_size);
BENCHMARK_CAPTURE(pencil, krylov, FFPACK::FfpackLUK)->Name("ffpack/pencil/krylov")->Apply(pencil_size);
BENCHMARK_MAIN();
