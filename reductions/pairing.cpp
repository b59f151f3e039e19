#include "reductions/pairing.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

#include "problems/prefix_bound.hpp"
#include "reductions/schedule_builder.hpp"

namespace pinmatch::reductions {

Pairing::Pairing(const Covering& covering)
    : agents(static_cast<Depth>(covering.agents())),
      slack(static_cast<std::int64_t>(problems::slack(covering))) {
  needs.reserve(covering.groups().size());
  counts.reserve(covering.groups().size());
  for (const auto [frequency, count] : covering.groups()) {
    needs.push_back(static_cast<Depth>(frequency - 1));
    counts.push_back(static_cast<std::uint32_t>(count));
  }
}

Schedule pairs_to_schedule(const Covering& covering, std::span<const Pair> pairs,
                           const problems::Poll& poll) {
  assert(std::ssize(pairs) == covering.agents());
  const std::size_t n = pairs.size();
  // The exclusive or of the two pairs at a depth leads from either to the other.
  auto both = problems::filled<std::uint32_t>(n, poll);
  problems::for_each_index(n, poll, [&](std::size_t i) {
    both.at(pairs[i].x) ^= static_cast<std::uint32_t>(i);
    both.at(pairs[i].y) ^= static_cast<std::uint32_t>(i);
  });
  ScheduleBuilder builder(covering, poll);
  std::vector<bool> is_placed(n);
  // The pairs form cycles. Each is followed to its end, and the next begins at the first pair that is left.
  std::uint32_t start = 0;
  std::uint32_t i = 0;
  Depth first = n == 0 ? 0 : pairs[0].x;
  problems::for_each_index(n, poll, [&](std::size_t) {
    if (is_placed.at(i)) {
      while (is_placed.at(start)) ++start;
      i = start;
      first = pairs[i].x;
    }
    const Depth second = pairs[i].x + pairs[i].y - first;
    builder.place(pairs[i].group, n - 1 - first, n + second);
    is_placed[i] = true;
    first = second;
    i ^= both[first];
  });
  return std::move(builder).finish();
}

Prices::Prices(const Pairing& pairing, std::vector<std::int64_t> prices) : of_depth(std::move(prices)) {
  assert(of_depth.size() == pairing.agents && std::is_sorted(of_depth.begin(), of_depth.end()));
  for (const std::int64_t price : of_depth) slack += 2 * price;
  of_group.reserve(pairing.groups());
  for (Group group = 0; group < pairing.groups(); ++group) {
    const Depth need = pairing.needs[group];
    std::int64_t cheapest = std::numeric_limits<std::int64_t>::max();
    for (Depth x = pairing.least_depth(group); x <= need / 2; ++x)
      cheapest = std::min(cheapest, of_depth[x] + of_depth[need - x]);
    of_group.push_back(cheapest);
    slack -= cheapest * pairing.counts[group];
  }
}

Certificate dual_certificate(const Prices& prices) {
  assert(prices.slack < 0);
  return {Certificate::Kind::dual,
          0,
          prices.of_group,
          {prices.of_depth.rbegin(), prices.of_depth.rend()},
          prices.of_depth};
}

}  // namespace pinmatch::reductions
