// Integers that hold any sum of 64-bit values over an instance within the limits, and sums of such sums.
#pragma once

#include <cassert>
#include <string>

namespace pinmatch::problems {

using Wide = __int128_t;

std::string to_text(Wide value);

// From 0 to below the modulus, which is positive.
template <class Integer>
Integer residue(Integer value, Integer modulus) {
  assert(modulus > 0);
  const Integer rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

// Never negative; gcd(0, 0) is 0.
Wide gcd(Wide a, Wide b);

}  // namespace pinmatch::problems
