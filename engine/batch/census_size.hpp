// How many multisets a census has, in all its shards.
#pragma once

#include <optional>

#include "pinmatch/census.hpp"

namespace pinmatch::engine {

// The part of the whole census's error that each multiset gets. Any of them could be the one whose schedule
// is missed.
double error_for_each(const Census& census, double error);

// Within about a tenth, in a fraction of a second. Nothing if that is not enough time.
std::optional<double> estimate_multisets(const Census& census);

}  // namespace pinmatch::engine
