// Formats that are recognized only in order to say how to convert them.
#pragma once

#include <string>
#include <string_view>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// Throws ReadError if the file starts like an archive, a spreadsheet or other binary data. It lets a zip
// archive pass, which may be a workbook.
void refuse_if_not_text(const std::string& name, std::string_view start);

// Fails if the text is in a format for graphs that is not read.
void refuse_foreign_graph(const Source& source);

}  // namespace pinmatch::io
