#include "io/writers/page.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pinmatch::io {

void Page::table(std::string_view alignment, const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  for (const auto& row : rows) {
    std::string text;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      text += "  " + (alignment[i] == '<' ? row[i] + padding : padding + row[i]);
    }
    Output::line("{}", text.erase(text.find_last_not_of(' ') + 1));
  }
}

void Page::wrapped(const std::vector<std::string>& words) {
  const std::size_t longest_line = width_ == 0 ? 79 : width_;
  std::string text = " ";
  for (const std::string& word : words) {
    if (text.size() > 1 && text.size() + 1 + word.size() > longest_line) line("{}", std::exchange(text, " "));
    text += ' ' + word;
  }
  line("{}", text);
}

}  // namespace pinmatch::io
