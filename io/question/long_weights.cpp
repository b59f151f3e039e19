#include "io/question/long_weights.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace pinmatch::io {
namespace {

constexpr std::int64_t limb_base = 1'000'000'000;

// The least significant first.
std::vector<std::int64_t> digits_in_base(std::string_view decimal, std::int64_t base) {
  std::vector<std::int64_t> limbs((decimal.size() + 8) / 9);
  for (std::size_t i = 0; i < decimal.size(); ++i) {
    std::int64_t& limb = limbs[(decimal.size() - 1 - i) / 9];
    limb = 10 * limb + (decimal[i] - '0');
  }
  std::vector<std::int64_t> digits;
  while (!limbs.empty()) {
    std::int64_t remainder = 0;
    for (std::size_t i = limbs.size(); i-- > 0;) {
      remainder = remainder * limb_base + limbs[i];
      limbs[i] = remainder / base;
      remainder %= base;
    }
    digits.push_back(remainder);
    if (limbs.back() == 0) limbs.pop_back();
  }
  return digits;
}

}  // namespace

Counts digits_of_long_target(const Remarks& remarks, const GraphFile& file, const LongWeights& weights) {
  const std::int64_t base = std::max<std::int64_t>(2, file.graph.vertices() / 2 + 1);
  std::vector<std::int64_t> wanted = digits_in_base(file.long_target, base);
  Counts counts;
  for (const auto& [text, colour] : weights) {
    const std::vector<std::int64_t> digits = digits_in_base(text, base);
    if (digits.back() != 1 || std::count(digits.begin(), digits.end(), 0) != std::ssize(digits) - 1)
      remarks.fail(
          fmt::format("the target overflows 64 bits; that is allowed only if all weights are powers of {}, "
                      "one more than the edges of a perfect matching",
                      file.graph.vertices() / 2 + 1));
    counts.by_colour[colour] =
        digits.size() <= wanted.size() ? std::exchange(wanted[digits.size() - 1], 0) : 0;
    counts.names[colour] = fmt::format("{}^{}", base, digits.size() - 1);
  }
  // No edge has a negative colour.
  for (std::int64_t exponent = 0; exponent < std::ssize(wanted); ++exponent) {
    if (wanted[static_cast<std::size_t>(exponent)] == 0) continue;
    counts.by_colour[-1 - exponent] = wanted[static_cast<std::size_t>(exponent)];
    counts.names[-1 - exponent] = fmt::format("{}^{}", base, exponent);
  }
  return counts;
}

}  // namespace pinmatch::io
