// An instance's size, density and bounds for people.
#pragma once

#include "io/writers/page.hpp"
#include "pinmatch/covering.hpp"
#include "pinmatch/multigraph.hpp"

namespace pinmatch::io {

void write_summary(Page& page, const Covering& covering);
void write_summary(Page& page, const Multigraph& graph);

}  // namespace pinmatch::io
