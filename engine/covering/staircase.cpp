// The certificate for two frequencies. Let both slots' prices rise by one each time that the depth grows by
// the difference of the frequencies. Then a pair of the longer frequency costs one more than the cheapest of
// the shorter, and only the places of the steps are left to choose.
#include "engine/covering/methods.hpp"

namespace pinmatch::engine {
namespace {

// The sum of (x + shift) / width over the depths x, for a shift below the width.
std::int64_t staircase_sum(std::int64_t depths, std::int64_t shift, std::int64_t width) {
  const std::int64_t steps = (depths + shift) / width;
  return width * steps * (steps - 1) / 2 + steps * ((depths + shift) % width);
}

}  // namespace

std::optional<reductions::Prices> find_staircase(const Covering& covering, Run& run) {
  const reductions::Pairing pairing(covering);
  const std::int64_t n = pairing.agents;
  const std::int64_t need = pairing.needs.front();
  const std::int64_t width = pairing.needs.back() - need;
  Pulse pulse(run);
  for (std::int64_t first = 0; first < width; ++first) {
    pulse.step(16);
    // With this shift of the second slots, all pairs that just meet a need cost the same.
    const std::int64_t second = width - 1 - (first + need) % width;
    const std::int64_t needed = n * ((first + need + second) / width) + pairing.counts.back();
    if (staircase_sum(n, first, width) + staircase_sum(n, second, width) >= needed) continue;
    std::vector<std::int64_t> prices(pairing.agents);
    for (std::int64_t x = 0; x < n; ++x) {
      prices[static_cast<std::size_t>(x)] = (x + first) / width + (x + second) / width;
      pulse.step(4);
    }
    return reductions::Prices(pairing, std::move(prices));
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
