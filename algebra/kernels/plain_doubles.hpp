// Arithmetic for primes below 2^24, in which a multiply-add is one instruction.
//
// A remainder is at most q/2 + 1 < 2^23, so 128 products and an addend stay below 2^53, where doubles hold
// every integer.
#pragma once

#include "algebra/kernels/blocks.hpp"
#include "algebra/kernels/doubles.hpp"

namespace pinmatch::algebra::kernels {

template <class Simd>
class PlainDoubles : public DoubleLanes<Simd> {
  using Base = DoubleLanes<Simd>;

 public:
  using typename Base::Vector;
  static constexpr int most_prime_bits = small_prime_bits;
  static constexpr std::size_t tile = 2;
  static constexpr std::size_t product_rows = Simd::registers / 4;

  struct Sum {
    typename Base::Doubles value;
  };

  explicit PlainDoubles(std::uint64_t prime) : Base(prime), exponent_(prime - 2) {}

  static constexpr std::size_t depth() { return 128; }

  static Sum start() { return {typename Base::Doubles{}}; }
  static void add_product(Sum& sum, Vector a, Vector b) {
    sum.value = Simd::fma(a.value, b.value, sum.value);
  }
  Vector finish(Sum sum, Vector addend) const { return {this->remainder(sum.value + addend.value)}; }

  Vector multiply(Vector a, Vector b) const { return {this->remainder(a.value * b.value)}; }
  Vector invert(Vector a) const {
    return power(a, exponent_, [this](Vector x, Vector y) { return multiply(x, y); });
  }

 private:
  static_assert(small_prime_bits <= 24);

  std::uint64_t exponent_;
};

}  // namespace pinmatch::algebra::kernels
