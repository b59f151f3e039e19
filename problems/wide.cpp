#include "problems/wide.hpp"

#include <utility>

namespace pinmatch::problems {

std::string to_text(Wide value) {
  const int sign = value < 0 ? -1 : 1;
  std::string reversed;
  do {
    reversed += static_cast<char>('0' + sign * static_cast<int>(value % 10));
    value /= 10;
  } while (value != 0);
  if (sign < 0) reversed += '-';
  return {reversed.rbegin(), reversed.rend()};
}

Wide gcd(Wide a, Wide b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a < 0 ? -a : a;
}

}  // namespace pinmatch::problems
