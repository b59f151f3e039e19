// The spectrum of a block with the help of the search. In an ordinary graph the sweep attains every possible
// weight but some near the two ends. A matching of such a weight has only edges of small reduced cost, so
// those weights come from the spectrum of a far smaller graph.
#pragma once

#include <optional>

#include "engine/matching/algebraic/shortcuts/block_spectrum.hpp"

namespace pinmatch::engine {

// For a block whose weights differ by multiples of `step`. Nothing if its determinants, which take so many
// field operations, are the better way.
std::optional<Spectrum> search_around_determinants(const Model& block, Wide step, double operations,
                                                   double error, Run& run);

// Without determinants: each weight that the sweep leaves is a question of its own.
Spectrum search_whole_spectrum(const Model& block, Candidates candidates, Run& run);

}  // namespace pinmatch::engine
