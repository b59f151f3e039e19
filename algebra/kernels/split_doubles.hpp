// Arithmetic for primes of up to 50 bits, in which fused multiply-adds split each product over two doubles.
//
// Let 2^(b-1) < q < 2^b. A sum's high part starts at 1.5 * 2^(b+52), where doubles are 2^b apart, and takes
// each product rounded to that spacing. What the rounding lost, at most 2^(b-1), is recovered exactly by a
// second multiply-add and goes to the low part. After 2^(53-b) products the high part has moved by about
// 2^(b+51) at most, so it is within a factor of two of its start and differences are exact, and the low part
// is at most about 2^52. A smaller prime therefore needs fewer reductions.
//
// A long sum splits each product by itself, at 2^50, into two doubles of fixed exponents, and adds their bit
// patterns as integers. That is one instruction more, but it takes factors up to 2^50 and hundreds of
// products.
#pragma once

#include "algebra/kernels/blocks.hpp"
#include "algebra/kernels/doubles.hpp"

namespace pinmatch::algebra::kernels {

template <class Simd>
class SplitDoubles : public DoubleLanes<Simd> {
  using Base = DoubleLanes<Simd>;
  using Base::bits, Base::remainder, Base::rough_remainder, Base::splat, Base::to_doubles;
  using typename Base::Doubles, typename Base::Words;

 public:
  using typename Base::Vector;
  static constexpr int most_prime_bits = 50;
  static constexpr std::size_t tile = Simd::registers / 16;
  static constexpr std::size_t least_paired_blocks = Simd::least_paired_blocks;

  struct Sum {
    Doubles high;
    Doubles low;
  };

  struct LongSum {
    Words high;
    Words low;
  };

  explicit SplitDoubles(std::uint64_t prime) : Base(prime), exponent_(prime - 2) {
    const auto size = static_cast<unsigned>(64 - __builtin_clzll(prime));
    depth_ = std::size_t{1} << lesser(53 - size, 12);
    offset_ = splat(0x1.8p52 * static_cast<double>(std::uint64_t{1} << size));
    long_lift_ = prime << (60 - size);
    two_to_50_ = {remainder(splat(0x1p50))};
    two_to_80_ = {remainder(multiply(two_to_50_, {remainder(splat(0x1p30))}).value)};
  }

  std::size_t depth() const { return depth_; }

  Sum start() const { return {offset_, Doubles{}}; }
  static void add_product(Sum& sum, Vector a, Vector b) {
    const Doubles high = Simd::fma(a.value, b.value, sum.high);
    sum.low += Simd::fma(a.value, b.value, sum.high - high);
    sum.high = high;
  }
  // The first remainder is at most 1.5 q, so the total stays below 2^53.
  Vector finish(Sum sum, Vector addend) const {
    return {remainder(rough_remainder(sum.high - offset_) + (sum.low + addend.value))};
  }

  static Vector add_unreduced(Vector a, Vector b) { return {a.value + b.value}; }

  // Takes off the patterns of the offsets beforehand, and adds a multiple of q that keeps the totals
  // positive.
  LongSum start_long(std::size_t count) const {
    return {Words{} + (long_lift_ - count * long_offset_bits),
            Words{} + (long_lift_ - count * low_offset_bits)};
  }
  static void add_product(LongSum& sum, Vector a, Vector b) {
    const Doubles high = Simd::fma(a.value, b.value, splat(long_offset));
    sum.high += bits(high);
    sum.low += bits(Simd::fma(a.value, b.value, splat(long_offset + low_offset) - high));
  }
  static LongSum merge(LongSum a, LongSum b) { return {a.high + b.high, a.low + b.low}; }

  // The total is some 112 bits. Its parts from bits 50 and 80 on are multiplied by those powers modulo q.
  Vector finish(LongSum total, Vector addend) const {
    const Words high = total.high + (total.low >> 50U);
    Sum sum{offset_, to_doubles(total.low & ((std::uint64_t{1} << 50U) - 1))};
    add_product(sum, {to_doubles(high >> 30U)}, two_to_80_);
    add_product(sum, {to_doubles(high & ((std::uint64_t{1} << 30U) - 1))}, two_to_50_);
    return finish(sum, addend);
  }

  // Factors of size up to 0.75 q, or one of q and one of q/2, give a result of size up to 0.65 q.
  Vector multiply(Vector a, Vector b) const {
    const Doubles rounded = a.value * b.value;
    return {remainder(rounded) + Simd::fms(a.value, b.value, rounded)};
  }
  Vector invert(Vector a) const {
    return power(a, exponent_, [this](Vector x, Vector y) { return multiply(x, y); });
  }

 private:
  static constexpr double long_offset = 0x1.8p102;
  static constexpr double low_offset = 0x1.8p52;
  static constexpr auto long_offset_bits = __builtin_bit_cast(std::uint64_t, long_offset);
  static constexpr auto low_offset_bits = __builtin_bit_cast(std::uint64_t, low_offset);

  Doubles offset_;
  Vector two_to_50_;
  Vector two_to_80_;
  std::uint64_t exponent_;
  std::size_t depth_;
  std::uint64_t long_lift_;  // from 2^59 to 2^60
};

}  // namespace pinmatch::algebra::kernels
