#include "io/readers/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace pinmatch::io {
namespace {

// `count` gives the entries so far after each character. An entry and its separator take two.
template <class Count>
void refuse_past(const Source& source, std::string_view text, std::int64_t most, const char* noun,
                 Count count) {
  if (std::ssize(text) <= 2 * most) return;
  for (const char c : text) {
    if (count(c) > most)
      source.fail(fmt::format("there are more than {} {}, which is the limit", most, noun));
  }
}

}  // namespace

void refuse_long_list(const Source& source, std::int64_t most_items) {
  refuse_past(source, source.text(), most_items, "items in the list",
              [items = std::int64_t{0}, is_counted = false, is_in_comment = false](char c) mutable {
                is_in_comment = c == '#' || (is_in_comment && c != '\n');
                if (c >= '0' && c <= '9' && !is_counted && !is_in_comment) {
                  is_counted = true;
                  ++items;
                } else if (c == ' ' || c == ',' || c == ';' || c == '\n' || c == '\t') {
                  is_counted = false;
                }
                return items;
              });
}

void refuse_long_json_list(const Source& source, std::int64_t most_items) {
  // Only the commas since the last bracket are counted, so each list has the limit to itself.
  refuse_past(source, source.text(), most_items, "items in a list",
              [items = std::int64_t{1}](char c) mutable {
                return items = c == '[' || c == ']' ? 1 : items + (c == ',' ? 1 : 0);
              });
}

std::size_t count_line_feeds(std::string_view text) {
  std::size_t count = 0;
  // A block's count fits in a byte, so the compiler can count many bytes at once.
  for (constexpr std::size_t block = 224; !text.empty(); text.remove_prefix(std::min(block, text.size()))) {
    std::uint8_t in_block = 0;
    for (const char c : text.substr(0, block))
      in_block = static_cast<std::uint8_t>(in_block + (c == '\n' ? 1 : 0));
    count += in_block;
  }
  return count;
}

void refuse_long_table(const Source& source, std::string_view rows, std::int64_t most_rows) {
  if (std::ssize(rows) <= 2 * most_rows || std::cmp_less(count_line_feeds(rows), most_rows)) return;
  refuse_past(source, rows, most_rows, "rows", [count = std::int64_t{0}, before = '\n'](char c) mutable {
    count += before == '\n' && c != '\n' ? 1 : 0;
    before = c;
    return count;
  });
}

}  // namespace pinmatch::io
