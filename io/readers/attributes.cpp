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

Attributes read_attributes(const Source& source, std::size_t position, std::string_view text) {
  const auto refuse = [&] {
    source.fail(position, "expected attributes such as {'weight': 4}, but found " + in_quotes(text));
  };
  if (!text.starts_with('{') || !text.ends_with('}')) refuse();
  Attributes attributes;
  for (std::string_view rest = trimmed(text.substr(1, text.size() - 2)); !rest.empty(); ++attributes.count) {
    std::string_view entry = take_until(rest, ',');
    const std::string_view key = bare_value(take_until(entry, ':'));
    if (entry.empty()) refuse();
    const std::string_view value = bare_value(trimmed(entry));
    if (is_one_of(key, {"weight"}) || (is_one_of(key, {"cost"}) && !attributes.weight))
      attributes.weight = value;
    if (is_one_of(key, {"cost"})) attributes.cost = value;
    if (is_one_of(key, {"colour", "color"})) attributes.colour = value;
  }
  return attributes;
}

}  // namespace pinmatch::io
