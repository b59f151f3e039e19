// A covering result for people: the verdict, and then the certificate, or the slots and a table of the
// agents.
#pragma once

#include "io/writers/verdict_text.hpp"
#include "pinmatch/io.hpp"

namespace pinmatch::io {

void write_text(Page& page, const Agents& agents, const CoveringResult& result);
void write_text(Page& page, const Agents& agents, const CoveringWithMargin& result);

Wording wording_for(const Covering& covering, const CoveringResult& result);

}  // namespace pinmatch::io
