// Two lanes of doubles, which every 64-bit ARM processor has.
#include <arm_neon.h>

#include <cstddef>
#include <cstdint>

#include "algebra/kernels/make_kernel.hpp"
#include "algebra/kernels/plain_doubles.hpp"
#include "algebra/kernels/split_doubles.hpp"

namespace pinmatch::algebra {
namespace {

struct Neon {
  using Doubles [[gnu::vector_size(16)]] = double;
  using Words [[gnu::vector_size(16)]] = std::uint64_t;
  static constexpr std::size_t registers = 32;
  static constexpr std::size_t least_paired_blocks = 0;

  static Doubles fma(Doubles a, Doubles b, Doubles c) { return vfmaq_f64(c, a, b); }
  static Doubles fms(Doubles a, Doubles b, Doubles c) { return vfmaq_f64(-c, a, b); }
  static Doubles fnma(Doubles a, Doubles b, Doubles c) { return vfmsq_f64(c, a, b); }
};

// Scaled from those of AVX2 by the width, not measured.
constexpr KernelCosts costs{.scalar = 4,
                            .inversion = 800,
                            .block = 1.0,
                            .row = 1.1,
                            .per_shared_inversion = 12000,
                            .cache_cells = 0x1p23,
                            .small_prime = 0.4};

}  // namespace

const Kernel neon_small_prime_kernel =
    kernels::make_kernel<kernels::PlainDoubles<Neon>>("neon", costs, &neon_small_prime_kernel);
const Kernel neon_kernel =
    kernels::make_kernel<kernels::SplitDoubles<Neon>>("neon", costs, &neon_small_prime_kernel);

}  // namespace pinmatch::algebra
