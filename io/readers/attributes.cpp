#include "io/readers/attributes.hpp"

#include <algorithm>

#include "io/base/words.hpp"

namespace pinmatch::io {
namespace {

// Removes and returns what comes before the first `mark` outside quotes and brackets, and removes the mark.
std::string_view take_until(std::string_view& text, char mark) {
  std::size_t end = 0;
  std::ptrdiff_t depth = 0;
  for (char quote = 0; end < text.size() && (quote != 0 || depth != 0 || text[end] != mark); ++end) {
    const char c = text[end];
    if (quote != 0) {
      end += c == '\\' ? 1 : 0;
      quote = c == quote ? '\0' : quote;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else {
      depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    }
  }
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return trimmed(taken);
}

std::string_view bare_value(std::string_view value) {
  if (const std::size_t opening = value.find('(');
      value.starts_with("np.") && value.ends_with(')') && opening != std::string_view::npos)
    value = value.substr(opening + 1, value.size() - opening - 2);
  const bool is_quoted =
      value.size() > 1 && (value.front() == '\'' || value.front() == '"') && value.back() == value.front();
  return is_quoted ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

void add_attributes(const Remarks& remarks, std::int64_t line, std::string_view text, GraphTables& tables) {
  constexpr std::size_t most_keys = 64;  // each takes memory for every edge
  const auto refuse = [&] {
    remarks.fail_on(line, "expected attributes such as {'weight': 4}, but found " + in_quotes(text));
  };
  if (!text.starts_with('{') || !text.ends_with('}')) refuse();
  // A column's place counts its cells.
  std::vector<Column>& columns = tables.edges;
  for (std::string_view rest = trimmed(text.substr(1, text.size() - 2)); !rest.empty();) {
    std::string_view entry = take_until(rest, ',');
    const std::string_view key = bare_value(take_until(entry, ':'));
    if (entry.empty()) refuse();
    auto column = std::ranges::find(columns, key, &Column::heading);
    if (column == columns.end()) {
      if (columns.size() == most_keys)
        remarks.fail_on(line, "the edges have more than 64 attributes, which is the limit");
      column = columns.insert(column, {std::string(key)});
    }
    for (; column->place < tables.entries; ++column->place) column->cells.add(Column::absent);
    if (column->place++ > tables.entries) refuse();
    column->cells.add(bare_value(trimmed(entry)));
  }
  for (Column& column : columns) {
    for (; column.place <= tables.entries; ++column.place) column.cells.add(Column::absent);
  }
}

}  // namespace pinmatch::io
