#include "engine/matching/presolve/extremes.hpp"

#include <algorithm>
#include <cassert>

#include "engine/matching/presolve/cheapest.hpp"

namespace pinmatch::engine {

Wide round_up(Wide doubled, Wide base, Wide step) {
  const Wide least = doubled / 2 + (doubled % 2 > 0 ? 1 : 0);
  return least + problems::residue(base - least, step);
}

Extremes find_extremes(const Problem& problem, const Adjacency& adjacency,
                       std::span<const std::int64_t> weights, const Lattice& lattice,
                       std::optional<Wide> target, Run& run) {
  // Tuning: a tenth of a second for each end, and after that only for a target in the nearest eighth of the
  // range. To measure these again, compare the points and the time of `inspect --graph --target` on a dense
  // graph of 1,000 pairs.
  constexpr std::uint64_t free_steps = std::uint64_t{1} << 25U;
  constexpr Wide near_fraction = 8;
  assert(lattice.step != 0);
  const Wide largest = CheapestMatching::largest_of(weights);
  const auto light = CheapestMatching::of(problem, adjacency, largest, run);
  const auto heavy = CheapestMatching::of(problem, adjacency, largest, run);
  light->start({weights, 1});
  heavy->start({weights, -1});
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
  return {light->duals(), heavy->duals(), round_up(light->total(), lattice.base, lattice.step),
          -round_up(heavy->total(), -lattice.base, lattice.step)};
}

}  // namespace pinmatch::engine
