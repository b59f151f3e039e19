// Powers and logarithms to base 2, to five digits, and random numbers. Unlike the C library's, they give
// the same bits on every CPU, and loops over them vectorize.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>

#include "algebra/split_mix.hpp"

namespace pinmatch::engine {

// For exponents from -1000 to 1000.
inline double power_of_two(double exponent) {
  constexpr double rounder = 0x1.8p52;  // adding it leaves the nearest integer in the low bits
  const double rounded = exponent + rounder;
  const double t = (exponent - (rounded - rounder)) * 0.6931471805599453;
  const double square = t * t;
  const double series =
      (1 + t) + square * ((1.0 / 2 + t * (1.0 / 6)) + square * (1.0 / 24 + t * (1.0 / 120)));
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(series) +
                               (std::bit_cast<std::uint64_t>(rounded) << 52U));
}

// For positive normal numbers.
inline double binary_log(double value) {
  // Split off a power of two that leaves a factor between 0.707 and 1.415.
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  const auto bits = std::bit_cast<std::uint64_t>(value);
  const std::uint64_t biased = (bits + (one - std::bit_cast<std::uint64_t>(0.7071))) >> 52U;
  const auto factor = std::bit_cast<double>(bits + one - (biased << 52U));
  const double whole = std::bit_cast<double>(std::bit_cast<std::uint64_t>(0x1p52) | biased) - (0x1p52 + 1023);
  const double s = (factor - 1) / (factor + 1);
  return whole + 2.8853900817779268 * s * (1 + s * s * (1.0 / 3 + s * s * (1.0 / 5)));
}

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() { return algebra::mix(std::exchange(state_, state_ + algebra::mix_step)); }

  std::uint32_t below(std::size_t bound) {
    return static_cast<std::uint32_t>((next() >> 32U) * bound >> 32U);
  }

  // Strictly between 0 and 1.
  double fraction() { return static_cast<double>(static_cast<std::int64_t>(next() >> 11U | 1U)) * 0x1p-53; }

  // Exceeds t with probability 2^-t.
  double exponential() { return -binary_log(fraction()); }

 private:
  std::uint64_t state_;
};

}  // namespace pinmatch::engine
