#include "problems/given_costs.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "problems/graph_access.hpp"

namespace pinmatch::problems {
namespace {

constexpr unsigned digit_bits = 112;
constexpr Wide digits_offset = Wide{1} << (digit_bits - 1);
constexpr int exponent_offset = 8192;

Decimal without_end_zeros(Decimal value) {
  if (value.digits == 0) return {};
  for (; remainder(value.digits, 10) == 0; value.digits /= 10) ++value.exponent;
  return value;
}

template <class Real>
Decimal shortest_decimal(Real value) {
  std::array<char, 64> text{};
  const char* const end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  Decimal decimal;
  const char* next = text.data();
  for (bool is_fraction = false; *next != 'e'; ++next) {
    is_fraction = is_fraction || *next == '.';
    if (*next < '0') continue;
    decimal.digits = 10 * decimal.digits + (*next - '0');
    decimal.exponent -= is_fraction ? 1 : 0;
  }
  int exponent = 0;
  std::from_chars(next + (next[1] == '+' ? 2 : 1), end, exponent);
  return {value < 0 ? -decimal.digits : decimal.digits, decimal.exponent + exponent};
}

Decimal in_base(int base, Wide digits, int exponent) {
  if (base == 10) return {digits, exponent};
  const double value = std::ldexp(to_double(digits), exponent);
  return std::isfinite(value) ? shortest_decimal(value)
                              : shortest_decimal(std::ldexp(static_cast<long double>(digits), exponent));
}

// From the greatest exponent down, so that huge terms cancel before the small ones can be rounded away.
Decimal sum_of(std::vector<Decimal> terms) {
  constexpr Wide full = Wide{10'000'000'000'000'000} * 10'000'000'000'000'000;  // the least with 33 digits
  std::ranges::sort(terms, std::greater(), &Decimal::exponent);
  Decimal sum;
  for (Decimal term : terms) {
    if (sum.digits == 0) sum.exponent = term.exponent;
    for (; sum.exponent > term.exponent && sum.digits < full && sum.digits > -full; --sum.exponent)
      sum.digits *= 10;
    for (; term.exponent < sum.exponent && term.digits != 0; ++term.exponent) term.digits /= 10;
    for (sum.digits += term.digits; sum.digits / 20 >= full || sum.digits / 20 <= -full; ++sum.exponent)
      sum.digits /= 10;
  }
  return sum;
}

const detail::GivenCost* find_given(const Multigraph& graph, std::size_t edge) {
  const std::span<const detail::GivenCost> given = detail::GraphAccess::given_costs(graph);
  const auto found = std::ranges::lower_bound(given, edge, {}, &detail::GivenCost::edge);
  return found != given.end() && found->edge == edge ? &*found : nullptr;
}

long double difference(const Multigraph& graph, Wide first, Wide second) {
  const Decimal subtracted = decimal_of(graph, second);
  return size_of(sum_of({decimal_of(graph, first), {-subtracted.digits, subtracted.exponent}}));
}

}  // namespace

Wide fine_total(Decimal value) {
  value = without_end_zeros(value);
  return fine_total_bit + (Wide{value.exponent + exponent_offset} << digit_bits) + value.digits +
         digits_offset;
}

Decimal decimal_of(const Multigraph& graph, Wide total) {
  if (!is_fine_total(total)) return in_base(graph.cost_unit().base, total, graph.cost_unit().exponent);
  return {total % (Wide{1} << digit_bits) - digits_offset,
          static_cast<int>((total - fine_total_bit) >> digit_bits) - exponent_offset};
}

Decimal decimal_of(double value) { return shortest_decimal(value); }

Wide total_of(const Multigraph& graph, std::vector<Decimal> terms) {
  constexpr Wide most_units = Wide{1} << 120U;
  const Decimal sum = without_end_zeros(sum_of(std::move(terms)));
  Decimal units = sum;
  for (;
       units.exponent > graph.cost_unit().exponent && units.digits < most_units && units.digits > -most_units;
       --units.exponent)
    units.digits *= 10;
  return sum.digits == 0 || (graph.cost_unit().base == 10 && units.exponent == graph.cost_unit().exponent)
             ? units.digits
             : fine_total(sum);
}

Wide given_cost_of(const Multigraph& graph, std::span<const std::size_t> edges, Amounts amounts) {
  Wide units = 0;
  bool is_rounded = false;
  for (std::size_t place = 0; place < edges.size(); ++place) {
    units += Wide{graph.cost(edges[place])} * amount_at(amounts, place);
    is_rounded = is_rounded || find_given(graph, edges[place]) != nullptr;
  }
  if (!is_rounded) return units;
  std::vector<Decimal> terms;
  for (std::size_t place = 0; place < edges.size(); ++place) {
    const detail::GivenCost* given = find_given(graph, edges[place]);
    terms.push_back(given != nullptr ? in_base(graph.cost_unit().base, given->digits, given->exponent)
                                     : decimal_of(graph, graph.cost(edges[place])));
    terms.back().digits *= amount_at(amounts, place);
  }
  return fine_total(sum_of(std::move(terms)));
}

long double size_of(Decimal value) {
  constexpr int most_exponent = 1250;
  static const auto powers = [] {
    std::vector<long double> all;
    for (int exponent = 0; exponent <= most_exponent; ++exponent) all.push_back(std::pow(10.0L, exponent));
    return all;
  }();
  const long double power =
      powers[static_cast<std::size_t>(std::min(std::abs(value.exponent), most_exponent))];
  const auto digits = static_cast<long double>(value.digits);
  return value.exponent < 0 ? digits / power : digits * power;
}

bool is_slight(long double error, const Multigraph& graph, std::span<const std::size_t> edges,
               Amounts amounts) {
  constexpr long double slight = 1e-9L;
  constexpr long double slight_share = 1e-6L;
  if (error <= slight) return true;
  long double size = 0;
  for (std::size_t place = 0; place < edges.size(); ++place)
    size += std::abs(size_of(given_cost(graph, edges[place]))) *
            static_cast<long double>(amount_at(amounts, place));
  return error <= slight_share * size;
}

bool are_close(const Multigraph& graph, std::span<const std::size_t> edges, Wide first, Wide second) {
  return first == second || is_slight(std::abs(difference(graph, first, second)), graph, edges);
}

bool is_less(const Multigraph& graph, Wide first, Wide second) {
  return is_fine_total(first) || is_fine_total(second) ? difference(graph, first, second) < 0
                                                       : first < second;
}

}  // namespace pinmatch::problems
