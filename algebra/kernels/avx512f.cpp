// Eight lanes of doubles, for CPUs that have AVX-512 without its integer multiply-adds.
#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "algebra/kernels/make_kernel.hpp"
#include "algebra/kernels/plain_doubles.hpp"
#include "algebra/kernels/split_doubles.hpp"

namespace pinmatch::algebra {
namespace {

struct Avx512f {
  using Doubles [[gnu::vector_size(64)]] = double;
  using Words [[gnu::vector_size(64)]] = std::uint64_t;
  static constexpr std::size_t registers = 32;
  static constexpr std::size_t least_paired_blocks = 0;

  static Doubles fma(Doubles a, Doubles b, Doubles c) { return _mm512_fmadd_pd(a, b, c); }
  static Doubles fms(Doubles a, Doubles b, Doubles c) { return _mm512_fmsub_pd(a, b, c); }
  static Doubles fnma(Doubles a, Doubles b, Doubles c) { return _mm512_fnmadd_pd(a, b, c); }
};

constexpr KernelCosts costs{.scalar = 14,
                            .inversion = 3000,
                            .block = 1.0,
                            .row = 1.6,
                            .per_shared_inversion = 12000,
                            .cache_cells = 0x1p19,
                            .small_prime = 0.5};

}  // namespace

const Kernel avx512f_small_prime_kernel =
    kernels::make_kernel<kernels::PlainDoubles<Avx512f>>("avx512f", costs, &avx512f_small_prime_kernel);
const Kernel avx512f_kernel =
    kernels::make_kernel<kernels::SplitDoubles<Avx512f>>("avx512f", costs, &avx512f_small_prime_kernel);

}  // namespace pinmatch::algebra
