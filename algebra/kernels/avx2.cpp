// Four lanes of doubles with fused multiply-add. Every value is an integer and every result is exact.
//
// An element is held as a representative of size at most q/2 + 2. Let 2^(b-1) < q < 2^b, with b <= 50.
// A sum of products is split in two. Its high part starts at 1.5 * 2^(b+52), where doubles are 2^b apart,
// and takes each product rounded to that spacing. What the rounding lost, at most 2^(b-1), is recovered
// exactly by a second multiply-add and goes to the low part. After 2^(53-b) products the high part has
// moved by about 2^(b+51) at most, so it is within a factor of two of its start and differences are exact,
// and the low part is at most about 2^52. A smaller prime therefore needs fewer reductions.
//
// A long sum splits each product by itself, at 2^50, into two doubles of fixed exponents, and adds their bit
// patterns as integers. That is one instruction more, but it takes factors up to 2^50 and hundreds of
// products.
#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "algebra/kernels/make_kernel.hpp"

#ifdef __FAST_MATH__
#error "This kernel needs exact floating-point semantics; compile it without -ffast-math."
#endif

namespace pinmatch::algebra {
namespace {

using Words [[gnu::vector_size(32)]] = std::uint64_t;

// Rounds to nearest with traps masked while it lives, whatever mode the caller works in.
class DefaultRounding {
 public:
  DefaultRounding() : saved_(_mm_getcsr()) { set(0x1f80); }
  ~DefaultRounding() { set(saved_); }
  DefaultRounding(const DefaultRounding&) = delete;
  DefaultRounding& operator=(const DefaultRounding&) = delete;

 private:
  // The memory clobber keeps loads and stores, and so the arithmetic between them, on their own side.
  static void set(unsigned mode) { asm volatile("ldmxcsr %0" : : "m"(mode) : "memory"); }

  unsigned saved_;
};

class Avx2Lanes {
 public:
  static constexpr std::size_t width = 4;
  static constexpr std::size_t tile = 1;

  struct Vector {
    __m256d value;
  };
  struct Sum {
    __m256d high;
    __m256d low;
  };

  struct LongSum {
    Words high;
    Words low;
  };

  explicit Avx2Lanes(std::uint64_t prime) : exponent_(prime - 2) {
    asm volatile("" : "+r"(prime));  // so that the reciprocal is not taken before the rounding mode is set
    const auto size = static_cast<unsigned>(64 - __builtin_clzll(prime));
    depth_ = std::size_t{1} << kernels::lesser(53 - size, 12);
    prime_ = _mm256_set1_pd(static_cast<double>(prime));
    reciprocal_ = _mm256_set1_pd(1.0 / static_cast<double>(prime));
    offset_ = _mm256_set1_pd(0x1.8p52 * static_cast<double>(std::uint64_t{1} << size));
    long_lift_ = prime << (60 - size);
    two_to_50_ = {remainder(_mm256_set1_pd(0x1p50))};
    two_to_80_ = {remainder(multiply(two_to_50_, {remainder(_mm256_set1_pd(0x1p30))}).value)};
  }

  std::size_t depth() const { return depth_; }

  Vector broadcast(std::uint64_t residue) const {
    return from_integers(_mm256_set1_epi64x(static_cast<long long>(residue)));
  }
  Vector bare(std::uint64_t residue) const { return broadcast(residue); }
  static Vector for_bare(Vector x) { return x; }
  Vector encode(const std::uint64_t* residues) const {
    return from_integers(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(residues)));
  }
  void decode(Vector x, std::uint64_t* residues) const {
    const __m256d centred = remainder(x.value);
    const __m256d is_negative = _mm256_cmp_pd(centred, _mm256_setzero_pd(), _CMP_LT_OQ);
    const __m256d shifted = centred + _mm256_and_pd(is_negative, prime_) + integer_shift();
    _mm256_storeu_pd(reinterpret_cast<double*>(residues), _mm256_xor_pd(shifted, integer_shift()));
  }

  static Vector repeat(std::uint64_t word) {
    return {_mm256_castsi256_pd(_mm256_set1_epi64x(static_cast<long long>(word)))};
  }

  Sum start() const { return {offset_, _mm256_setzero_pd()}; }
  static void add_product(Sum& sum, Vector a, Vector b) {
    const __m256d high = _mm256_fmadd_pd(a.value, b.value, sum.high);
    sum.low += _mm256_fmadd_pd(a.value, b.value, sum.high - high);
    sum.high = high;
  }
  // The first remainder is at most about q, so the total stays below 2^53.
  Vector finish(Sum sum, Vector addend) const {
    return {remainder(remainder(sum.high - offset_) + (sum.low + addend.value))};
  }

  static Vector add_unreduced(Vector a, Vector b) { return {a.value + b.value}; }

  // Takes off the patterns of the offsets beforehand, and adds a multiple of q that keeps the totals
  // positive.
  LongSum start_long(std::size_t count) const {
    const Words lift = Words{} + long_lift_;
    return {lift - count * bits(long_offset()), lift - count * bits(low_offset())};
  }
  static void add_product(LongSum& sum, Vector a, Vector b) {
    const __m256d high = _mm256_fmadd_pd(a.value, b.value, long_offset());
    sum.high += bits(high);
    sum.low += bits(_mm256_fmadd_pd(a.value, b.value, (long_offset() + low_offset()) - high));
  }
  static LongSum merge(LongSum a, LongSum b) { return {a.high + b.high, a.low + b.low}; }
  Vector finish(LongSum total, Vector addend) const {
    const Words high = total.high + (total.low >> 50U);
    Sum sum{offset_, to_doubles(total.low & ((std::uint64_t{1} << 50U) - 1))};
    add_product(sum, {to_doubles(high >> 30U)}, two_to_80_);
    add_product(sum, {to_doubles(high & ((std::uint64_t{1} << 30U) - 1))}, two_to_50_);
    return finish(sum, addend);
  }

  // Factors of size up to 0.75 q give a result of size up to 0.72 q.
  Vector multiply(Vector a, Vector b) const {
    const __m256d rounded = a.value * b.value;
    return {remainder(rounded) + _mm256_fmsub_pd(a.value, b.value, rounded)};
  }
  static Vector negate(Vector a) { return {-a.value}; }
  Vector invert(Vector a) const {
    return kernels::power(a, exponent_, [this](Vector x, Vector y) { return multiply(x, y); });
  }

 private:
  // The mantissa of 2^52 + x is the integer x.
  static __m256d integer_shift() { return _mm256_set1_pd(0x1p52); }

  static __m256d long_offset() { return _mm256_set1_pd(0x1.8p102); }
  static __m256d low_offset() { return _mm256_set1_pd(0x1.8p52); }
  static Words bits(__m256d x) { return reinterpret_cast<Words>(x); }

  // For integers below 2^52.
  static __m256d to_doubles(Words x) {
    return reinterpret_cast<__m256d>(x | bits(integer_shift())) - integer_shift();
  }
  Vector from_integers(__m256i residues) const {
    return {remainder(to_doubles(reinterpret_cast<Words>(residues)))};
  }

  // x minus a multiple of q. Its size is at most q/2 + |x| / 2^52, so the multiply-add is exact.
  __m256d remainder(__m256d x) const {
    const __m256d quotient = _mm256_round_pd(x * reciprocal_, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
    return _mm256_fnmadd_pd(quotient, prime_, x);
  }

  DefaultRounding rounding_;
  std::uint64_t exponent_;
  std::size_t depth_;
  __m256d prime_;
  __m256d reciprocal_;
  __m256d offset_;
  std::uint64_t long_lift_;  // from 2^59 to 2^60
  Vector two_to_50_;
  Vector two_to_80_;
};

}  // namespace

const Kernel avx2_kernel = kernels::make_kernel<Avx2Lanes>("avx2");

}  // namespace pinmatch::algebra
