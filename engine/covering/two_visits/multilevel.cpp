// The route for many agents with few frequencies. The relaxation's prices then vary slowly with the depth, so
// Sinkhorn iteration finds them on a coarse instance (reductions/coarse.hpp), in a time that does not depend
// on n. Prices that refute the coarse instance refute the given one. Balanced ones guide the ejection
// chains. If neither works, the next level is four times as fine.
#include <algorithm>

#include "engine/covering/two_visits/ejection_tries.hpp"
#include "engine/covering/two_visits/methods.hpp"
#include "engine/covering/two_visits/prices.hpp"
#include "engine/covering/two_visits/sinkhorn.hpp"
#include "problems/prefix_bound.hpp"
#include "reductions/coarse.hpp"

namespace pinmatch::engine {
namespace {

// Tuning; `scripts/bench reach` shows the effect.
constexpr std::int64_t first_depths = 256;
constexpr std::int64_t growth = 4;
constexpr std::int64_t least_agents_per_depth = 16;  // a finer level costs about as much as the instance
constexpr std::int64_t most_pairs_per_agent = 16;    // of a group and a bin, all of which the guide looks at
constexpr int most_rounds = 200;
constexpr double balanced = 0.002;                   // the mean imbalance
constexpr std::int64_t least_guiding_depths = 4096;  // rougher prices waste more moves than a level costs
constexpr double moves_per_level_and_agent = 40;

// Each depth gets the mean of the coarse prices over the stretch that it covers when time shrinks.
std::vector<double> refine_prices(std::span<const std::int64_t> coarse, std::size_t n,
                                  const problems::Poll& poll) {
  auto prices = problems::filled<double>(n, poll);
  const std::size_t m = coarse.size();
  problems::for_each_index(n, poll, [&](std::size_t x) {
    const std::size_t bin = x * m / n;
    const std::size_t beyond = std::max((x + 1) * m, (bin + 1) * n) - (bin + 1) * n;
    prices[x] = static_cast<double>(coarse[bin]);
    if (beyond > 0)
      prices[x] += static_cast<double>(coarse[bin + 1] - coarse[bin]) * static_cast<double>(beyond) /
                   static_cast<double>(m);
  });
  return prices;
}

}  // namespace

std::optional<CoveringOutcome> solve_by_levels(const Covering& covering, Run& run, CoveringResult& result) {
  const std::int64_t n = covering.agents();
  const std::int64_t most_depths =
      std::min(n / least_agents_per_depth, most_pairs_per_agent * n / std::ssize(covering.groups()));
  if (most_depths < first_depths) return std::nullopt;
  const reductions::Pairing pairing(covering);
  const Reservation reservation(run.memory(), EjectionTries::bytes(pairing), "The local search");
  EjectionTries ejection(pairing, run);
  ProgressPoll poll(run);
  run.progress().begin(Phase::searching, 0);
  for (std::int64_t depths = first_depths; depths <= most_depths; depths *= growth) {
    result.method = "relaxation";
    const reductions::Pairing coarse(reductions::coarse_and_easier(covering, depths));
    const Reservation level(run.memory(),
                            Sinkhorn::bytes(coarse) + SmoothGuide::bytes(pairing, coarse.agents),
                            "The local search");
    Sinkhorn sinkhorn(coarse, run);
    std::optional<reductions::Prices> prices = sinkhorn.improve();
    for (int round = 1; round < most_rounds && !prices && sinkhorn.mean_imbalance() > balanced; ++round)
      prices = sinkhorn.improve();
    if (prices) {
      prices = refute_by_rounding(pairing, refine_prices(prices->of_depth, pairing.agents, run.poll()), poll);
      if (!prices) continue;
      result.certificate = reductions::dual_certificate(*prices);
      return CoveringOutcome::no({});
    }
    if (sinkhorn.mean_imbalance() > balanced || !run.switches().searches) continue;
    if (depths < least_guiding_depths && depths * growth <= most_depths) continue;
    result.method = "local-search";
    const SmoothGuide guide(pairing, sinkhorn.guide().of_depth, poll);
    if (const EjectionTries::Pairs pairs = ejection.search(guide, moves_per_level_and_agent * pairing.agents))
      return CoveringOutcome::yes(reductions::pairs_to_schedule(covering, *pairs, run.poll()));
  }
  return std::nullopt;
}

}  // namespace pinmatch::engine
