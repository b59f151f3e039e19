// Standard output. A failed write is an error, never a shorter result.
#pragma once

#include <string_view>

namespace pinmatch::cli {

// Writes and flushes, or throws Failure.
void print(std::string_view text);

}  // namespace pinmatch::cli
