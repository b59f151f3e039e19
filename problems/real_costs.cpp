#include "problems/real_costs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "problems/huge_pages.hpp"

namespace pinmatch::problems {
namespace {

// Nothing unless each cost is the double nearest to a number of at most 15 digits, with the same few
// decimals.
std::optional<ScaledCosts> as_decimals(std::span<const double> costs, double largest) {
  constexpr double most_digits = 1e15;
  int decimals = 0;
  double power = 1;
  for (const double cost : costs) {
    for (; std::round(cost * power) / power != cost; power *= 10, ++decimals) {
      if (largest * power >= most_digits / 10 || power == most_digits) return std::nullopt;
    }
  }
  if (largest * power >= most_digits) return std::nullopt;
  ScaledCosts scaled{{}, {10, -decimals}};
  reserve_in_huge_pages(scaled.costs, costs.size());
  for (const double cost : costs) scaled.costs.push_back(std::llround(cost * power));
  return scaled;
}

}  // namespace

ScaledCosts scale_costs(std::span<const double> costs) {
  double largest = 0;
  for (const double cost : costs) {
    if (!std::isfinite(cost)) throw InvalidInput("a cost is not finite; leave out a pair that is forbidden");
    largest = std::max(largest, std::abs(cost));
  }
  if (std::optional<ScaledCosts> scaled = as_decimals(costs, largest)) return std::move(*scaled);
  // The largest gets 63 bits. The factor is in two parts, either of which fits in a double.
  ScaledCosts scaled{{}, {2, std::ilogb(largest) - 62}};
  const double first_factor = std::ldexp(1.0, -scaled.unit.exponent / 2);
  const double second_factor = std::ldexp(1.0, -scaled.unit.exponent - -scaled.unit.exponent / 2);
  reserve_in_huge_pages(scaled.costs, costs.size());
  std::uint64_t all_bits = 0;
  bool is_exact = true;
  for (const double cost : costs) {
    const double exact = cost * first_factor * second_factor;
    auto whole = static_cast<std::int64_t>(exact);
    if (static_cast<double>(whole) != exact || (whole == 0 && cost != 0)) {
      whole = std::llround(exact);
      is_exact = false;
    }
    all_bits |= static_cast<std::uint64_t>(scaled.costs.emplace_back(whole));
  }
  if (!is_exact) {
    scaled.unit.rounding =
        std::max(std::ldexp(0.5, scaled.unit.exponent), std::numeric_limits<double>::denorm_min());
    return scaled;
  }
  const int spare = std::countr_zero(all_bits);
  if (spare == 0) return scaled;
  for (std::int64_t& cost : scaled.costs) cost >>= spare;
  scaled.unit.exponent += spare;
  return scaled;
}

}  // namespace pinmatch::problems
