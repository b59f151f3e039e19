#include "engine/matching/relax/extremes.hpp"

#include <algorithm>
#include <cassert>

#include "engine/matching/oracle/cheapest.hpp"

namespace pinmatch::engine {

Extremes find_extremes(const Model& model, const Adjacency& adjacency, std::size_t row,
                       const Lattice& lattice, std::optional<Wide> target, Run& run) {
  // Tuning: a tenth of a second for each end, and after that only for a target in the nearest eighth of the
  // range. To measure these again, compare the points and the time of `inspect --graph --target` on a dense
  // graph of 1,000 pairs.
  constexpr std::uint64_t free_steps = std::uint64_t{1} << 25U;
  constexpr Wide near_fraction = 8;
  assert(lattice.step != 0);
  const auto start = [&](int sign) {
    const EdgePrices prices = price_edges(model, only_row(model, row, sign));
    auto cheapest = CheapestMatching::of(model, adjacency, prices.largest, run);
    cheapest->start(prices);
    return cheapest;
  };
  const auto light = start(1);
  const auto heavy = start(-1);
  const auto width = [&] { return -heavy->total() - light->total(); };
  const auto gap = [&](const CheapestMatching* side) {
    return target ? (side == light.get() ? 2 : -2) * *target - side->total() : width() / 2;
  };
  const auto is_open = [&](const CheapestMatching* side) {
    return !side->is_optimal() && gap(light.get()) >= 0 && gap(heavy.get()) >= 0;
  };
  for (CheapestMatching* side : {light.get(), heavy.get()}) {
    while (is_open(side) && side->steps() < free_steps) side->improve();
  }
  // On a large graph the last vertices take most of the time. They matter only to a target near that end.
  for (CheapestMatching* side : {light.get(), heavy.get()}) {
    while (is_open(side) && gap(side) <= std::max(width() / near_fraction, side->likely_rise()))
      side->improve();
  }
  return {light->duals(), heavy->duals(), lattice.round_up((light->total() + 1) >> 1U),
          lattice.round_down(-heavy->total() >> 1U)};
}

}  // namespace pinmatch::engine
