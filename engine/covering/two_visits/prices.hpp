// From prices in floating point, which only suggest, to whole ones, which prove.
#pragma once

#include <optional>
#include <span>

#include "engine/runtime/progress_poll.hpp"
#include "engine/runtime/run.hpp"
#include "reductions/pairing.hpp"

namespace pinmatch::engine {

// Lowers each price to the least of those at greater depths. Only such prices say anything about the
// instance.
void make_rising(std::span<double> prices);

double cheapest_pair(const reductions::Pairing& pairing, reductions::Group group,
                     std::span<const double> prices);

// Prices::slack, in floating point.
double rough_slack(const reductions::Pairing& pairing, std::span<const double> prices);

// Every sum then stays below 2^53, so that any reader of JSON can check it.
inline double highest_price(const reductions::Pairing& pairing) { return 0x1p51 / pairing.agents; }

// Whole prices in proportion to these, from 0 to `highest` or to highest_price().
reductions::Prices round_prices(const reductions::Pairing& pairing, std::span<const double> prices,
                                double highest);

// Whole prices with a negative slack, and small if that can be, since people read them.
std::optional<reductions::Prices> refute_by_rounding(const reductions::Pairing& pairing,
                                                     std::span<const double> prices, ProgressPoll& poll);

}  // namespace pinmatch::engine
