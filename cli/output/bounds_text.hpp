// The density and the bounds, as inspect shows them.
#pragma once

#include "cli/output/json_line.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch::cli {

void write_bounds(JsonLine& json, const Covering& covering);
void write_bounds(Output& output, const Covering& covering);

}  // namespace pinmatch::cli
