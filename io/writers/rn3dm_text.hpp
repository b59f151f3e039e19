// A result of RN3DM for people.
#pragma once

#include "io/writers/page.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::io {

void write_text(Page& page, const Rn3dm& rn3dm, const Rn3dmResult& result);

}  // namespace pinmatch::io
