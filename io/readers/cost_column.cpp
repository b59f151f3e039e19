#include "io/readers/cost_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

constexpr int most_exponent = 400;  // past any double's
constexpr int most_shift = 19;      // of the digits, to either side, that leaves anything within 64 bits

__int128_t power_of_ten(int exponent) {
  static constexpr auto powers = [] {
    std::array<__int128_t, most_shift + 1> all{1};
    for (std::size_t i = 1; i < all.size(); ++i) all[i] = 10 * all[i - 1];
    return all;
  }();
  return powers.at(static_cast<std::size_t>(exponent));
}

bool fits(std::int64_t digits, int shift) {
  if (shift <= 0 || digits == 0) return true;
  return shift < most_shift &&
         digits * power_of_ten(shift) == static_cast<std::int64_t>(digits * power_of_ten(shift));
}

}  // namespace

void CostColumn::add(const Source& source, std::size_t position, std::string_view text) {
  const std::optional<DecimalNumber> number = read_decimal(text);
  if (!number) {
    source.fail(position, describe_fault("cost", text, WholeNumber::Fault::not_a_number) +
                              (is_nan(text) ? "; for a pair that is no edge, write inf" : ""));
  }
  if (std::abs(number->exponent) > most_exponent)
    source.fail(position,
                fmt::format("cost {} is too {}", in_quotes(text), number->exponent > 0 ? "large" : "small"));
  has_lost_digits_ = has_lost_digits_ || number->is_rounded;
  if (number->exponent != 0 || !exponents_.empty()) {
    exponents_.resize(digits_.size());
    exponents_.push_back(static_cast<std::int16_t>(number->exponent));
  }
  digits_.push_back(number->digits);
}

void CostColumn::repeat() {
  digits_.push_back(digits_.back());
  if (!exponents_.empty()) exponents_.push_back(exponents_.back());
}

void CostColumn::give_to(Multigraph& graph) && {
  Multigraph::CostUnit unit;
  for (const int exponent : exponents_) unit.exponent = std::min(unit.exponent, exponent);
  for (std::size_t edge = 0; edge < exponents_.size(); ++edge) {
    while (!fits(digits_[edge], exponents_[edge] - unit.exponent)) ++unit.exponent;
  }
  bool is_rounded = false;
  for (std::size_t edge = 0; edge < exponents_.size(); ++edge) {
    const int shift = exponents_[edge] - unit.exponent;
    const __int128_t digits = digits_[edge];
    if (digits == 0 || shift == 0) continue;
    const __int128_t power = power_of_ten(std::min(std::abs(shift), most_shift));
    is_rounded = is_rounded || (shift < 0 && digits % power != 0);
    digits_[edge] =
        shift < -most_shift
            ? 0
            : static_cast<std::int64_t>(shift > 0 ? digits * power
                                                  : (digits + (digits < 0 ? -power : power) / 2) / power);
  }
  // A cost of 18 digits fits only with a unit that is at least a tenth of its last digit's, whatever zeros it
  // ends in.
  const double half =
      std::max(0.5 * std::pow(10.0, unit.exponent), std::numeric_limits<double>::denorm_min());
  unit.rounding = (is_rounded ? half : 0) + (has_lost_digits_ ? 10 * half : 0);
  graph.set_costs(std::move(digits_), unit);
}

}  // namespace pinmatch::io
