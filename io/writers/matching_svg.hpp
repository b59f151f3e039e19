// A matching on its table, and a spectrum on a line.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "pinmatch/io.hpp"

namespace pinmatch::io {

// The matching must be one of the graph.
std::string draw_matching(const GraphFile& file, const Goal& goal, const GoalResult& result);

// They are ascending, and not empty.
std::string draw_spectrum(std::span<const std::int64_t> weights);

}  // namespace pinmatch::io
