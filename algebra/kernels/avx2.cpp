// Four lanes of doubles, with AVX2 and FMA.
#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "algebra/kernels/make_kernel.hpp"
#include "algebra/kernels/plain_doubles.hpp"
#include "algebra/kernels/split_doubles.hpp"

namespace pinmatch::algebra {
namespace {

struct Avx2 {
  using Doubles [[gnu::vector_size(32)]] = double;
  using Words [[gnu::vector_size(32)]] = std::uint64_t;
  static constexpr std::size_t registers = 16;
  static constexpr std::size_t least_paired_blocks = 12;

  static Doubles fma(Doubles a, Doubles b, Doubles c) { return _mm256_fmadd_pd(a, b, c); }
  static Doubles fms(Doubles a, Doubles b, Doubles c) { return _mm256_fmsub_pd(a, b, c); }
  static Doubles fnma(Doubles a, Doubles b, Doubles c) { return _mm256_fnmadd_pd(a, b, c); }
};

constexpr KernelCosts costs{.scalar = 6,
                            .inversion = 1500,
                            .block = 1.0,
                            .row = 1.1,
                            .per_shared_inversion = 12000,
                            .cache_cells = 0x1p21,
                            .small_prime = 0.4};

}  // namespace

const Kernel avx2_small_prime_kernel =
    kernels::make_kernel<kernels::PlainDoubles<Avx2>>("avx2", costs, &avx2_small_prime_kernel);
const Kernel avx2_kernel =
    kernels::make_kernel<kernels::SplitDoubles<Avx2>>("avx2", costs, &avx2_small_prime_kernel);

}  // namespace pinmatch::algebra
