// Refuses text with too many entries by one quick pass, before any entry is parsed or stored. Text too short
// to have so many is not looked at.
#pragma once

#include <cstdint>

#include "io/readers/source.hpp"

namespace pinmatch::io {

inline constexpr std::size_t most_file_bytes = std::size_t{4} << 30U;

void refuse_long_list(const Source& source, std::int64_t most_items);
void refuse_long_json_list(const Source& source, std::int64_t most_items);

std::size_t count_line_feeds(std::string_view text);

// Counts the lines that are not empty in `rows`, a part of the source's text.
void refuse_long_table(const Source& source, std::string_view rows, std::int64_t most_rows);

}  // namespace pinmatch::io
