// Integers that hold any sum of 64-bit values over an instance within the limits, and sums of such sums.
#pragma once

#include <cassert>
#include <cstdint>
#include <string>

namespace pinmatch::problems {

using Wide = __int128_t;

std::string to_text(Wide value);

// The same as a cast, which is a slow call even for a small number.
inline double to_double(Wide value) {
  const auto narrow = static_cast<std::int64_t>(value);
  return narrow == value ? static_cast<double>(narrow) : static_cast<double>(value);
}

// From 0 to below the modulus, which is positive.
template <class Integer>
Integer residue(Integer value, Integer modulus) {
  assert(modulus > 0);
  const Integer rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

// The same as value % divisor, which is a slow call even for small numbers. The divisor is positive.
inline Wide remainder(Wide value, Wide divisor) {
  const auto narrow = static_cast<std::int64_t>(value);
  return narrow == value && divisor <= INT64_MAX ? narrow % static_cast<std::int64_t>(divisor)
                                                 : value % divisor;
}

// Never negative; gcd(0, 0) is 0.
Wide gcd(Wide a, Wide b);

}  // namespace pinmatch::problems
