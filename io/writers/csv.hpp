// A matching for a spreadsheet.
#pragma once

#include <string>

#include "pinmatch/io.hpp"

namespace pinmatch::io {

std::string matching_csv(const GraphFile& file, const Matching& matching);

}  // namespace pinmatch::io
