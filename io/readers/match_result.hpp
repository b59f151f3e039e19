// A stored result about a graph: its matching or its certificate.
#pragma once

#include "io/readers/source.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {

MatchClaim read_match_result(const Source& source, const GraphFile& file);

}  // namespace pinmatch::io
