#include "io/base/wrapping.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pinmatch::io {
namespace {

std::size_t indent_for_rest(std::string_view line, std::size_t width) {
  if (!line.starts_with(' ')) return 0;
  const std::size_t first = std::min(line.find_first_not_of(' '), line.size());
  const std::size_t gap = line.rfind("  ");
  const std::size_t column = gap == std::string_view::npos ? first : width_of(line.substr(0, gap + 2));
  return column > 2 && 5 * column <= 3 * width ? column : 4;
}

void wrap_line(std::string_view line, std::size_t width, std::string& text) {
  const bool is_command = line.starts_with("  pinmatch ");
  const std::size_t indent = indent_for_rest(line, width);
  line = line.substr(0, line.find_last_not_of(' ') + 1);
  for (std::size_t used = 0; !line.empty();) {
    const std::size_t spaces = line.find_first_not_of(' ');
    const std::string_view word = line.substr(spaces, line.find(' ', spaces) - spaces);
    line.remove_prefix(spaces + word.size());
    const std::size_t needed = width_of(word) + (is_command && !line.empty() ? 2 : 0);
    std::size_t before = spaces;
    if (used + spaces + needed > width) {
      if (used > 0) text += is_command ? " \\\n" : "\n";
      before = used == 0 && spaces == 0 ? 0 : std::min(indent, width - std::min(width, needed));
      used = 0;
    }
    text.append(before, ' ').append(word);
    used += before + width_of(word);
  }
}

}  // namespace

// The padding that fmt adds shows how wide it takes the text to be.
std::size_t width_of(std::string_view text) {
  const std::size_t wider = 2 * text.size();
  return wider - (fmt::format("{:{}}", text, wider).size() - text.size());
}

std::string wrap_lines(std::string_view text, std::size_t width) {
  if (width == 0) return std::string(text);
  std::string wrapped;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    wrap_line(text.substr(start, end - start), width, wrapped);
    if (end < text.size()) wrapped += '\n';
  }
  return wrapped;
}

}  // namespace pinmatch::io
