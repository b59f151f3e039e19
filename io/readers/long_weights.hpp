// Weights past 64 bits, as `reduce covering-to-ewpm` writes them. If a perfect matching has n edges and all
// weights are powers of n + 1, the digits of the target in that base say how many edges of each weight it
// must have.
#pragma once

#include <string>
#include <string_view>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// Sets the file's long_target and digits. Fails unless all weights are such powers.
void set_long_target(const Source& source, const std::string& target, GraphFile& file);

}  // namespace pinmatch::io
