// Weights past 64 bits, as `reduce covering-to-ewpm` writes them. If a perfect matching has n edges and all
// weights are powers of n + 1, the digits of the target in that base say how many edges of each weight it
// must have.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// The code of each weight, by its digits.
using LongWeights = std::map<std::string, std::int64_t, std::less<>>;

// For the file's long_target. Fails unless all weights are such powers.
Counts digits_of_long_target(const Remarks& remarks, const GraphFile& file, const LongWeights& weights);

}  // namespace pinmatch::io
