// Random numbers from SplitMix64. Unlike the standard distributions, they are the same with every library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "algebra/split_mix.hpp"
#include "engine/runtime/elementary.hpp"

namespace pinmatch::engine {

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
