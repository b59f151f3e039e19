#include "io/readers/json_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

namespace pinmatch::io {
namespace {

// These rely on a zero byte after the text, as a Source has.
const char* after_blanks(const char* next) {
  while (*next == ' ' || *next == '\t' || *next == '\n') ++next;
  return next;
}

const char* after_digits(const char* next) {
  while (is_digit(*next)) ++next;
  return next;
}

// Null if no plain cell begins there.
const char* split_cell(const char* first, JsonRows::Cell& cell) {
  const char* end = first + 1;
  if (*first == '"') {
    while (*end != '"' && *end != '\\' && static_cast<unsigned char>(*end) >= ' ') ++end;
    cell = {{first + 1, end}, true};
    return *end == '"' ? end + 1 : nullptr;
  }
  const char* const digits = *first == '-' ? first + 1 : first;
  end = after_digits(digits);
  if (end == digits) {
    cell = {};
    return std::strncmp(first, "null", 4) == 0 ? first + 4 : nullptr;
  }
  if (*digits == '0' && end > digits + 1) return nullptr;
  if (*end == '.' && is_digit(end[1])) end = after_digits(end + 1);
  cell = {{first, end}, false};
  return end;
}

}  // namespace

bool JsonRows::split_row(const char*& next) {
  if (*next != '[') return false;
  do {
    next = split_cell(after_blanks(next + 1), cells_.emplace_back());
    if (next == nullptr) return false;
    next = after_blanks(next);
  } while (*next == ',');
  starts_.push_back(cells_.size());
  return *next++ == ']';
}

std::optional<JsonRows> JsonRows::split_plain(std::string_view& text) {
  constexpr std::size_t most_reserved = 4096;
  if (!text.starts_with('[')) return std::nullopt;
  JsonRows rows;
  rows.cells_.reserve(std::min(text.size() / 2, most_reserved));
  rows.starts_.reserve(std::min(text.size() / 6, most_reserved));
  const char* next = text.data();
  do {
    next = after_blanks(next + 1);
    if (!rows.split_row(next)) return std::nullopt;
    next = after_blanks(next);
  } while (*next == ',');
  if (*next != ']') return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(next + 1 - text.data()));
  return rows;
}

JsonRows JsonRows::of(const Members& members, std::string_view key) {
  using Kind = JsonValue::Kind;
  const auto refuse = [&] {
    members.fail(key, fmt::format("\"{}\" must be a list of lists of numbers or strings", key));
  };
  if (!members.list(key).wholes.empty()) refuse();
  JsonRows rows;
  for (const JsonValue& row : members[key].others) {
    if (row.kind != Kind::list) refuse();
    for (const std::int64_t whole : row.wholes)
      rows.cells_.push_back({rows.parsed_.emplace_back(std::to_string(whole)), false});
    for (const JsonValue& cell : row.others) {
      if (cell.kind == Kind::list || cell.kind == Kind::object || cell.text.find('\0') != std::string::npos)
        refuse();
      rows.cells_.push_back({rows.parsed_.emplace_back(cell.text), cell.kind == Kind::string});
    }
    rows.starts_.push_back(rows.cells_.size());
  }
  return rows;
}

std::optional<JsonMember> find_member(std::string_view object, std::initializer_list<std::string_view> keys) {
  int depth = 0;
  for (std::size_t place = 0; place < object.size(); ++place) {
    const char c = object[place];
    depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
    if (c != '"') continue;
    const std::size_t first = ++place;
    while (place < object.size() && object[place] != '"') place += object[place] == '\\' ? 2U : 1U;
    const std::string_view word = object.substr(first, place - first);
    if (depth != 1 || std::find(keys.begin(), keys.end(), word) == keys.end()) continue;
    const std::size_t colon = object.find_first_not_of(" \t\n", place + 1);
    if (colon != std::string_view::npos && object[colon] == ':')
      return JsonMember{word, std::min(object.find_first_not_of(" \t\n", colon + 1), object.size())};
  }
  return std::nullopt;
}

}  // namespace pinmatch::io
