// A sheet of an xlsx workbook (Office Open XML, ECMA-376), as the text that the readers of tables take.
#pragma once

#include <string>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// If the bytes are a workbook, they become a line for each row, with tabs between the cells. `sheet` is a
// name or a number from 1, or empty for the first that is not hidden. Fails on any other zip archive, on one
// that unpacks past the limit, and on a sheet of what is no workbook.
void unpack_workbook(const Remarks& remarks, std::string& bytes, const std::string& sheet);

}  // namespace pinmatch::io
