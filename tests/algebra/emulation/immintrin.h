// The AVX-512 intrinsics that the kernels use, in plain C++ after Intel's definitions, so that their sources
// are tested on CPUs without them too.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
using __m512i = std::array<std::uint64_t, 8>;
using __m512d [[gnu::vector_size(64)]] = double;
using __mmask8 = unsigned char;

namespace emulation {

inline constexpr std::uint64_t low_52_bits = (std::uint64_t{1} << 52U) - 1;

template <class Function>
__m512i each_lane(Function function, __mmask8 mask = 0xff) {
  __m512i result{};
  for (unsigned i = 0; i < 8; ++i) result[i] = ((mask >> i) & 1) != 0 ? function(i) : 0;
  return result;
}

inline __m512i multiply_add(__m512i sum, __m512i a, __m512i b, unsigned shift) {
  return each_lane([&](unsigned i) {
    const __uint128_t product = __uint128_t{a[i] & low_52_bits} * (b[i] & low_52_bits);
    return sum[i] + (static_cast<std::uint64_t>(product >> shift) & low_52_bits);
  });
}

}  // namespace emulation

inline __m512i _mm512_setzero_si512() { return {}; }
inline __m512i _mm512_set1_epi64(long long word) {
  return emulation::each_lane([&](unsigned) { return static_cast<std::uint64_t>(word); });
}
inline __m512i _mm512_loadu_si512(const void* from) {
  __m512i result;
  std::memcpy(result.data(), from, sizeof result);
  return result;
}
inline void _mm512_storeu_si512(void* to, __m512i a) { std::memcpy(to, a.data(), sizeof a); }
inline __m512i _mm512_add_epi64(__m512i a, __m512i b) {
  return emulation::each_lane([&](unsigned i) { return a[i] + b[i]; });
}
inline __m512i _mm512_sub_epi64(__m512i a, __m512i b) {
  return emulation::each_lane([&](unsigned i) { return a[i] - b[i]; });
}
inline __m512i _mm512_maskz_min_epu64(__mmask8 mask, __m512i a, __m512i b) {
  return emulation::each_lane([&](unsigned i) { return std::min(a[i], b[i]); }, mask);
}
inline __m512i _mm512_maskz_srli_epi64(__mmask8 mask, __m512i a, unsigned shift) {
  return emulation::each_lane([&](unsigned i) { return a[i] >> shift; }, mask);
}
inline __m512i _mm512_madd52lo_epu64(__m512i sum, __m512i a, __m512i b) {
  return emulation::multiply_add(sum, a, b, 0);
}
inline __m512i _mm512_madd52hi_epu64(__m512i sum, __m512i a, __m512i b) {
  return emulation::multiply_add(sum, a, b, 52);
}
[[gnu::noinline]] inline __m512d _mm512_fmadd_pd(__m512d a, __m512d b, __m512d c) {
  for (unsigned i = 0; i < 8; ++i) c[i] = std::fma(a[i], b[i], c[i]);
  return c;
}
inline __m512d _mm512_fmsub_pd(__m512d a, __m512d b, __m512d c) { return _mm512_fmadd_pd(a, b, -c); }
inline __m512d _mm512_fnmadd_pd(__m512d a, __m512d b, __m512d c) { return _mm512_fmadd_pd(-a, b, c); }
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
