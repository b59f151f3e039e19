// Every weight that a perfect matching has: the whole polynomial, from its values at the roots of unity.
#pragma once

#include <span>

#include "engine/matching/problem.hpp"
#include "engine/matching/sumset.hpp"

namespace pinmatch::engine {

// Adds the weights of each block to `sums`. Returns a bound, at most `error`, on the chance that any is
// missing.
double add_block_spectra(std::span<const Problem> blocks, double error, SumTree& sums, Run& run);

}  // namespace pinmatch::engine
