// The library's messages about input, with the flags that bear on them.
#pragma once

#include <string>

#include "pinmatch/io.hpp"

namespace pinmatch::cli {

std::string with_hint(const Diagnostic& diagnostic);

// For ReadOptions::warn.
void tell_warning(Diagnostic diagnostic);

}  // namespace pinmatch::cli
