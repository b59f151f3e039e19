// Weights past 64 bits, as `reduce covering-to-ewpm` writes them. If a perfect matching has n edges and all
// weights are powers of n + 1, the digits of the target in that base say how many edges of each weight it
// must have.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/input/edge_values.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::cli {

// Up to 20,000 digits, the first not zero.
bool is_long_number(std::string_view text);

// Nothing unless all weights are such powers.
std::optional<Counts> counts_for_target(const std::string& target, const Multigraph& graph,
                                        const EdgeValues& values);

}  // namespace pinmatch::cli
