// An edge's attributes as networkx writes them, in a Python dictionary: {'weight': 4, 'color': 'red'}.
#pragma once

#include <cstdint>
#include <string_view>

#include "io/readers/source.hpp"
#include "io/readers/tables.hpp"

namespace pinmatch::io {

// Gives each column of the edges a cell for the next entry, and adds a column for each new key. The cells are
// without quotes or the name of a NumPy type.
void add_attributes(const Remarks& remarks, std::int64_t line, std::string_view text, GraphTables& tables);

}  // namespace pinmatch::io
