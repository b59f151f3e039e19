// Breaking text into lines that fit a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pinmatch::io {

// In columns of a terminal.
std::size_t width_of(std::string_view text);

// Breaks the lines that are wider than `width` at spaces; 0 is no limit. The rest of an indented line goes
// under its last column, and an indented command goes on after a backslash, so that it can still be pasted.
std::string wrap_lines(std::string_view text, std::size_t width);

}  // namespace pinmatch::io
