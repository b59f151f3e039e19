// The counts of a census for people.
#pragma once

#include "io/writers/page.hpp"
#include "pinmatch/census.hpp"

namespace pinmatch::io {

void write_text(Page& page, const Census& census, const CensusResult& result);

}  // namespace pinmatch::io
