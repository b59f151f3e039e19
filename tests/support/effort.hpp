// One variable scales and reseeds the random tests. With PINMATCH_TEST_EFFORT=N, each runs N times as many
// rounds, from seeds that belong to that N. The default is 1, and a failure repeats under the same N.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <random>
#include <stdexcept>

namespace pinmatch::test {

inline int effort() {
  static const int factor = [] {
    const char* text = std::getenv("PINMATCH_TEST_EFFORT");
    if (text == nullptr || *text == '\0') return 1;
    char* end = nullptr;
    const long given = std::strtol(text, &end, 10);
    if (*end != '\0' || given < 1 || given > 10'000)
      throw std::invalid_argument("PINMATCH_TEST_EFFORT takes 1 to 10000");
    return static_cast<int>(given);
  }();
  return factor;
}

inline int rounds(int usual) { return usual * effort(); }

// A test that needs one particular large example seeds its own generator instead.
inline std::mt19937_64 seeded(std::uint64_t seed) {
  return std::mt19937_64(seed + (static_cast<std::uint64_t>(effort() - 1) << 32U));
}

}  // namespace pinmatch::test
