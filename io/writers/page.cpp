#include "io/writers/page.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace pinmatch::io {

// The padding that fmt adds shows how wide it takes the text to be.
std::size_t width_of(const std::string& text) {
  const std::size_t wider = 2 * text.size();
  return wider - (fmt::formatted_size("{:{}}", text, wider) - text.size());
}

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
    line("{}", text.erase(text.find_last_not_of(' ') + 1));
  }
}

void Page::wrapped(const std::vector<std::string>& words) {
  constexpr std::size_t longest_line = 79;
  std::string text = " ";
  for (const std::string& word : words) {
    if (text.size() > 1 && text.size() + 1 + word.size() > longest_line) line("{}", std::exchange(text, " "));
    text += ' ' + word;
  }
  line("{}", text);
}

}  // namespace pinmatch::io
