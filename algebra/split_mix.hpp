// SplitMix64: a bijection in which every output bit depends on every input bit.
#pragma once

#include <cstdint>

namespace pinmatch::algebra {

// Its generator mixes seed, seed + step, seed + 2 * step, ...
inline constexpr std::uint64_t mix_step = 0x9e3779b97f4a7c15U;

inline std::uint64_t mix(std::uint64_t x) {
  x += mix_step;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

}  // namespace pinmatch::algebra
