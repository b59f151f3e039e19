// Eight lanes of 52-bit integer multiply-adds. An element x is held as x * 2^104 mod q, in [0, q).
//
// A product is accumulated as its low and its high 52 bits, two instructions and no carry. Dividing by
// 2^104 rather than 2^52 lets two Montgomery steps reduce a sum of thousands of products.
#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "algebra/kernels/make_kernel.hpp"

namespace pinmatch::algebra {
namespace {

class IfmaLanes {
 public:
  static constexpr std::size_t width = 8;
  static constexpr std::size_t tile = 2;
  static constexpr int most_prime_bits = 50;
  static constexpr std::size_t least_paired_blocks = 0;

  struct Vector {
    __m512i value;
  };
  struct Sum {
    __m512i high;
    __m512i low;
  };

  using LongSum = Sum;

  explicit IfmaLanes(std::uint64_t prime)
      : prime_(splat(prime)),
        inverse_(splat(kernels::inverse_modulo_word(prime))),
        encoder_{splat(kernels::power_of_two(208, prime))},
        exponent_(prime - 2) {}

  // 2^12 low halves fill a word.
  static constexpr std::size_t depth() { return std::size_t{1} << 12U; }

  Vector broadcast(std::uint64_t residue) const { return multiply({splat(residue)}, encoder_); }
  static Vector bare(std::uint64_t residue) { return {splat(residue)}; }
  Vector for_bare(Vector x) const { return multiply(x, encoder_); }
  Vector encode(const std::uint64_t* residues) const {
    return multiply({_mm512_loadu_si512(residues)}, encoder_);
  }
  void decode(Vector x, std::uint64_t* residues) const {
    _mm512_storeu_si512(residues, reduce({zero(), x.value}));
  }

  static Vector repeat(std::uint64_t word) { return {splat(word)}; }

  static Vector add_unreduced(Vector a, Vector b) { return {_mm512_add_epi64(a.value, b.value)}; }
  static Sum merge(Sum a, Sum b) {
    return {_mm512_add_epi64(a.high, b.high), _mm512_add_epi64(a.low, b.low)};
  }
  static LongSum start_long(std::size_t /*count*/) { return start(); }
  static Sum start() { return {zero(), zero()}; }
  static void add_product(Sum& sum, Vector a, Vector b) {
    sum.high = _mm512_madd52hi_epu64(sum.high, a.value, b.value);
    sum.low = _mm512_madd52lo_epu64(sum.low, a.value, b.value);
  }
  Vector finish(Sum sum, Vector addend) const {
    return {lift(_mm512_sub_epi64(reduce(sum), _mm512_sub_epi64(prime_, addend.value)))};
  }

  Vector multiply(Vector a, Vector b) const { return {reduce(product(a, b))}; }
  Vector negate(Vector a) const { return {lift(_mm512_sub_epi64(zero(), a.value))}; }

  // The chain takes one Montgomery step per product, which keeps values below 2q. Its q - 3 steps multiply
  // the power by 2^(-52(q-3)) = 2^104, which leaves the plain inverse, to be encoded again.
  Vector invert(Vector a) const {
    const auto short_multiply = [this](Vector x, Vector y) { return Vector{first_step(product(x, y))}; };
    return multiply(kernels::power(a, exponent_, short_multiply), encoder_);
  }

 private:
  static __m512i zero() { return _mm512_setzero_si512(); }
  static __m512i splat(std::uint64_t word) { return _mm512_set1_epi64(static_cast<long long>(word)); }
  static Sum product(Vector a, Vector b) {
    Sum sum = start();
    add_product(sum, a, b);
    return sum;
  }

  // From [-q, q) to [0, q): a negative value is a huge unsigned one.
  __m512i lift(__m512i x) const { return _mm512_maskz_min_epu64(all_lanes, x, _mm512_add_epi64(x, prime_)); }

  // x / 2^52 mod q, in (-q, x / 2^52]: subtracts the multiple of q that has the same low 52 bits.
  __m512i montgomery_step(__m512i x) const {
    const __m512i multiple = _mm512_madd52lo_epu64(zero(), x, inverse_);
    return _mm512_sub_epi64(_mm512_maskz_srli_epi64(all_lanes, x, 52),
                            _mm512_madd52hi_epu64(zero(), multiple, prime_));
  }

  // sum / 2^52 mod q: positive, and at most sum / 2^52 + q, which is below both 2^61 and q * 2^52.
  __m512i first_step(Sum sum) const {
    return _mm512_add_epi64(_mm512_add_epi64(sum.high, prime_), montgomery_step(sum.low));
  }

  __m512i reduce(Sum sum) const { return lift(montgomery_step(first_step(sum))); }

  // The masked forms compile to the plain instructions, whose intrinsics draw false warnings from GCC 12.
  static constexpr __mmask8 all_lanes = 0xff;

  __m512i prime_;
  __m512i inverse_;
  Vector encoder_;
  std::uint64_t exponent_;
};

constexpr KernelCosts costs{.scalar = 24,
                            .inversion = 6000,
                            .block = 0.7,
                            .row = 2.0,
                            .per_shared_inversion = 12000,
                            .cache_cells = 0x1p19,
                            .small_prime = 0.7};

}  // namespace

const Kernel avx512ifma_kernel =
    kernels::make_kernel<IfmaLanes>("avx512ifma", costs, &avx512f_small_prime_kernel);

}  // namespace pinmatch::algebra
