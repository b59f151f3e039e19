#include "io/readers/limits.hpp"

#include <fmt/format.h>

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

void refuse_long_table(const Source& source, std::string_view rows, std::int64_t most_rows) {
  refuse_past(source, rows, most_rows, "rows", [count = std::int64_t{0}, before = '\n'](char c) mutable {
    count += before == '\n' && c != '\n' ? 1 : 0;
    before = c;
    return count;
  });
}

}  // namespace pinmatch::io
