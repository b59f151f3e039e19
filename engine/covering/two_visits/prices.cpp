#include "engine/covering/two_visits/prices.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

using reductions::Pairing;
using reductions::Prices;

void make_rising(std::span<double> prices) {
  double least = prices.back();
  for (std::size_t x = prices.size(); x-- > 0;) prices[x] = least = std::min(least, prices[x]);
}

double cheapest_pair(const Pairing& pairing, reductions::Group group, std::span<const double> prices) {
  const std::size_t need = pairing.needs[group];
  const auto price = [&](std::size_t x) { return prices[x] + prices[need - x]; };
  std::size_t x = pairing.least_depth(group);
  // In four chains, so that the comparisons overlap.
  std::array<double, 4> least{};
  least.fill(price(x));
  for (; x + 3 <= need / 2; x += 4) {
    for (std::size_t chain = 0; chain < 4; ++chain) least[chain] = std::min(price(x + chain), least[chain]);
  }
  for (; x <= need / 2; ++x) least[0] = std::min(price(x), least[0]);
  return std::min({least[0], least[1], least[2], least[3]});
}

double rough_slack(const Pairing& pairing, std::span<const double> prices) {
  double slack = 2 * std::accumulate(prices.begin(), prices.end(), 0.0);
  for (reductions::Group group = 0; group < pairing.groups(); ++group)
    slack -= pairing.counts[group] * cheapest_pair(pairing, group, prices);
  return slack;
}

Prices round_prices(const Pairing& pairing, std::span<const double> prices, double highest) {
  highest = std::min(highest, highest_price(pairing));
  const double factor = highest / (prices.back() - prices.front());
  std::vector<std::int64_t> whole(prices.size());
  for (std::size_t x = 1; x < prices.size(); ++x) {
    // Whatever the input, NaN included, the result rises and stays in range.
    const double scaled = (prices[x] - prices.front()) * factor + 0.4999;
    whole[x] = std::max(whole[x - 1], static_cast<std::int64_t>(scaled > 0 ? std::min(scaled, highest) : 0));
  }
  return {pairing, std::move(whole)};
}

std::optional<Prices> refute_by_rounding(const Pairing& pairing, std::span<const double> prices,
                                         ProgressPoll& poll) {
  Prices finest = round_prices(pairing, prices, std::numeric_limits<double>::infinity());
  if (finest.slack >= 0) return std::nullopt;
  // Each try costs a pass over all pairs, so past the prices that a person would read they grow faster.
  constexpr std::int64_t most_readable = 16;
  for (std::int64_t highest = 1; highest < finest.of_depth.back();
       highest *= highest < most_readable ? 2 : 4) {
    poll.step(prices.size() * (pairing.groups() + 4) / 4);
    Prices coarse = round_prices(pairing, prices, static_cast<double>(highest));
    if (coarse.slack < 0) return coarse;
  }
  return finest;
}

}  // namespace pinmatch::engine
