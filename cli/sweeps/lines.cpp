#include "cli/sweeps/lines.hpp"

#include "io/base/words.hpp"

namespace pinmatch::cli {
namespace {

// Not a blank line, a comment, a Markdown fence or a spreadsheet's empty row.
bool holds_instance(std::string_view line) {
  if (!line.empty() && io::is_digit(line.front())) return true;
  if (line.starts_with(io::utf8_mark)) line.remove_prefix(io::utf8_mark.size());
  line = io::trimmed(line);
  return line.find_first_not_of(",;\t \x1a") != std::string_view::npos && !line.starts_with('#') &&
         !line.starts_with("//") && !line.starts_with("```");
}

}  // namespace

std::optional<engine::Items::Item> InstanceLines::next(bool may_wait) {
  if (put_back_) return std::exchange(put_back_, std::nullopt);
  while (const std::optional<io::LineReader::Line> line = reader_.next(may_wait)) {
    if (holds_instance(line->text) && shard_.has(instances_++))
      return engine::Items::Item{line->number, line->text};
  }
  return std::nullopt;
}

}  // namespace pinmatch::cli
