// What the two kinds of floating-point arithmetic share, written once over the vector width. Every value is
// an integer and every result is exact. An element is held as a representative of size at most q/2 + 2.
//
// `Simd` describes one instruction set:
//   Doubles, Words   vector types of the compiler, of doubles and of as many 64-bit integers
//   registers        how many of those the CPU has
//   fma(a, b, c)     a*b + c with one rounding; fms gives a*b - c, and fnma c - a*b
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __FAST_MATH__
#error "These kernels need exact floating-point semantics; compile them without -ffast-math."
#endif

namespace pinmatch::algebra::kernels {

// Rounds to nearest with traps masked while it lives, whatever mode the caller works in. The memory clobbers
// keep loads and stores, and so the arithmetic between them, on their own side.
template <class Simd>
class DefaultRounding {
 public:
  DefaultRounding(const DefaultRounding&) = delete;
  DefaultRounding& operator=(const DefaultRounding&) = delete;
  ~DefaultRounding() { set(saved_); }

#ifdef __aarch64__
  DefaultRounding() {
    asm volatile("mrs %0, fpcr" : "=r"(saved_));
    set(0);
  }

 private:
  // Writing the register is slow, and most callers have the default.
  void set(std::uint64_t mode) const {
    if (saved_ != 0) asm volatile("msr fpcr, %0" : : "r"(mode) : "memory");
  }

  std::uint64_t saved_ = 0;
#else
  DefaultRounding() : saved_(__builtin_ia32_stmxcsr()) { set(0x1f80); }

 private:
  static void set(unsigned mode) { asm volatile("ldmxcsr %0" : : "m"(mode) : "memory"); }

  unsigned saved_;
#endif
};

template <class Simd>
class DoubleLanes {
 public:
  using Doubles = typename Simd::Doubles;
  using Words = typename Simd::Words;
  static constexpr std::size_t width = sizeof(Doubles) / 8;

  struct Vector {
    Doubles value;
  };

  explicit DoubleLanes(std::uint64_t prime) {
    asm volatile("" : "+r"(prime));  // so that the reciprocal is not taken before the rounding mode is set
    prime_ = splat(static_cast<double>(prime));
    reciprocal_ = splat(1.0 / static_cast<double>(prime));
  }

  Vector encode(const std::uint64_t* residues) const {
    Words words;
    __builtin_memcpy(&words, residues, sizeof words);
    return {remainder(to_doubles(words))};
  }
  void decode(Vector x, std::uint64_t* residues) const {
    const Doubles centred = remainder(x.value);
    const auto lift = reinterpret_cast<Doubles>(reinterpret_cast<Words>(centred < 0) & bits(prime_));
    const Words words = bits(centred + lift + splat(0x1p52)) ^ bits(splat(0x1p52));
    __builtin_memcpy(residues, &words, sizeof words);
  }

  Vector broadcast(std::uint64_t residue) const { return {remainder(bare(residue).value)}; }
  static Vector bare(std::uint64_t residue) { return {to_doubles(Words{} + residue)}; }
  static Vector for_bare(Vector x) { return x; }
  static Vector repeat(std::uint64_t word) { return {reinterpret_cast<Doubles>(Words{} + word)}; }
  static Vector negate(Vector a) { return {-a.value}; }

 protected:
  static Doubles splat(double x) { return x - Doubles{}; }
  static Words bits(Doubles x) { return reinterpret_cast<Words>(x); }

  // For integers below 2^52, which are the mantissa of their sum with 2^52.
  static Doubles to_doubles(Words x) {
    return reinterpret_cast<Doubles>(x | bits(splat(0x1p52))) - splat(0x1p52);
  }

  // x minus a multiple of q, for |x| < 2^51 q. Adding 1.5 * 2^52 rounds the quotient to an integer. The
  // result's size is at most q/2 + |x| / 2^53, so the multiply-add is exact.
  Doubles remainder(Doubles x) const { return less_multiple(x, splat(0x1.8p52)); }

  // The same for |x| < 2^52 q, by an even quotient, which leaves at most q + |x| / 2^53.
  Doubles rough_remainder(Doubles x) const { return less_multiple(x, splat(0x1.8p53)); }

 private:
  Doubles less_multiple(Doubles x, Doubles shift) const {
    return Simd::fnma(Simd::fma(x, reciprocal_, shift) - shift, prime_, x);
  }

  DefaultRounding<Simd> rounding_;
  Doubles prime_;
  Doubles reciprocal_;
};

}  // namespace pinmatch::algebra::kernels
