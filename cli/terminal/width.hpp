// How wide the lines of help and prose may be.
#pragma once

#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>

namespace pinmatch::cli {

// COLUMNS, or else the terminal's width. It is 0, for no limit, if neither is known, and for messages that do
// not go to a terminal, since programs search those.
std::size_t line_width(std::FILE* stream);

std::string wrapped_for(std::FILE* stream, std::string_view text);

}  // namespace pinmatch::cli
