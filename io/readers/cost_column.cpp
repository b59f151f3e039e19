#include "io/readers/cost_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "problems/real_costs.hpp"

namespace pinmatch::io {
namespace {

constexpr int most_exponent = 400;  // past any double's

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
  problems::set_decimal_costs(graph, {std::move(digits_), std::move(exponents_), has_lost_digits_});
}

}  // namespace pinmatch::io
