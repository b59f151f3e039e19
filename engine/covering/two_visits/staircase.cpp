// Certificates in the shape of a staircase, which refute most instances with few frequencies and no schedule.
//
// Let G(z) = floor(kz / d) and give depth x the price G(t + x) - G(t + a - x), for one group's need a. A pair
// for need b then costs at least G(b - a). Against the straight line of slope k / d, the agents lose what G
// rounds off, which is little if the differences of the needs are near multiples of d / k. The slots lose
// nothing on average over t, so at the best t they are cheaper than the line. If that gain exceeds the
// agents' loss, the prices refute the instance.
#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/covering/two_visits/methods.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "problems/wide.hpp"

namespace pinmatch::engine {
namespace {

using reductions::Pairing;

// Tuning; `scripts/bench solvers` shows the effect on the no-instances.
constexpr std::size_t most_staircase_groups = 16;  // with more, some group nearly always loses too much
constexpr std::size_t most_anchors = 4;            // the largest groups, whose six pairs give the slopes
constexpr std::int64_t steps_per_agent = 8;        // for each pair of them, which keeps the search linear

// In all that follows k <= d < 2^28, so no product overflows.
struct Staircase {
  std::int64_t k;
  std::int64_t d;
  std::int64_t need;  // a
};

using problems::residue;

// The gain is at most about a quarter of this sum (after Denjoy and Koksma).
std::int64_t sum_of_partial_quotients(std::uint32_t k, std::uint32_t d) {
  std::int64_t sum = 0;
  for (; k > 0; d = std::exchange(k, d % k)) sum += d / k;
  return sum;
}

// The best t, if its gain exceeds loss / d. From one t to the next, four terms enter or leave the slots' sum.
std::optional<std::int64_t> find_shift(const Staircase& stairs, std::int64_t n, std::int64_t loss) {
  const auto [k, d, a] = stairs;
  std::array<std::int64_t, 4> rests{residue(k * n, d), residue(k * (a + 1 - n), d), 0,
                                    residue(k * (a + 1), d)};
  assert(k <= d && d < std::int64_t{1} << 28U);
  const std::int64_t period = d / std::gcd(k, d);
  std::int64_t sum = 0;  // times d, and less its value at t = 0
  std::int64_t least = 0;
  std::int64_t best = 0;
  double total = 0;
  for (std::int64_t t = 0; t < period; ++t) {
    total += static_cast<double>(sum);
    if (sum < least) std::tie(least, best) = std::pair(sum, t);
    sum += rests[2] + rests[3] - rests[0] - rests[1];
    for (std::int64_t& rest : rests) rest += rest + k < d ? k : k - d;
  }
  const double gain = total / static_cast<double>(period) - static_cast<double>(least);
  // They differ by a multiple of d.
  return gain > static_cast<double>(loss) + 0.5 * static_cast<double>(d) ? std::optional(best) : std::nullopt;
}

reductions::Prices price_depths(const Pairing& pairing, const Staircase& stairs, std::int64_t t,
                                ProgressPoll& poll) {
  const auto [k, d, a] = stairs;
  const std::int64_t up = residue(k * t, d);
  const std::int64_t down = d - 1 - residue(k * (t + a), d);
  std::vector<std::int64_t> prices(pairing.agents);
  for (std::int64_t x = 0; x < pairing.agents; ++x) {
    prices[static_cast<std::size_t>(x)] = (k * x + up) / d + (k * x + down) / d;
    poll.step(4);
  }
  return {pairing, std::move(prices)};
}

// Tries the slopes at which the groups of needs a and a + d lose nothing, while there are steps left.
std::optional<reductions::Prices> try_slopes(const Pairing& pairing, std::int64_t a, std::int64_t d,
                                             std::int64_t steps, ProgressPoll& poll) {
  std::array<std::int64_t, most_staircase_groups> strides{};
  std::array<std::int64_t, most_staircase_groups> rests{};
  for (std::size_t i = 0; i < pairing.groups(); ++i) strides[i] = residue(pairing.needs[i] - a, d);
  const std::int64_t most_gain = d * (d + 3) / 4;
  for (std::int64_t k = 1; k < d && k * pairing.slack < most_gain && steps > 0; ++k) {
    poll.step(pairing.groups());
    std::int64_t loss = k * pairing.slack;  // times d
    for (std::size_t i = 0; i < pairing.groups(); ++i) {
      rests[i] += rests[i] + strides[i] < d ? strides[i] : strides[i] - d;
      loss += rests[i] * pairing.counts[i];
    }
    if (loss >= most_gain || 4 * loss >= d * (3 + sum_of_partial_quotients(static_cast<std::uint32_t>(k),
                                                                           static_cast<std::uint32_t>(d))))
      continue;
    steps -= d;
    poll.step(static_cast<std::size_t>(d));
    if (const std::optional<std::int64_t> t = find_shift({k, d, a}, pairing.agents, loss)) {
      reductions::Prices prices = price_depths(pairing, {k, d, a}, *t, poll);
      if (prices.slack < 0) return prices;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<reductions::Prices> find_staircase(const Pairing& pairing, Run& run) {
  if (pairing.groups() > most_staircase_groups) return std::nullopt;
  // The largest groups have the most to lose.
  std::array<reductions::Group, most_staircase_groups> groups{};
  std::iota(groups.begin(), groups.end(), 0);
  std::sort(groups.begin(), groups.begin() + pairing.groups(), [&](reductions::Group a, reductions::Group b) {
    return std::pair(pairing.counts[a], a) > std::pair(pairing.counts[b], b);
  });
  ProgressPoll poll(run);
  for (std::size_t j = 1; j < std::min<std::size_t>(pairing.groups(), most_anchors); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      const auto [low, high] = std::minmax(pairing.needs[groups[i]], pairing.needs[groups[j]]);
      if (auto prices =
              try_slopes(pairing, low, high - low, steps_per_agent * std::int64_t{pairing.agents}, poll))
        return prices;
    }
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
