#include "io/base/words.hpp"

#include <fmt/format.h>

namespace pinmatch::io {
namespace {

constexpr std::string_view no_break_space = "\xc2\xa0";

bool is_ascii_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
unsigned byte_of(char c) { return static_cast<unsigned char>(c); }

}  // namespace

std::size_t space_at(std::string_view text, std::size_t position) {
  if (is_ascii_space(text[position])) return 1;
  if (text[position] != no_break_space[0] || text.substr(position, 2) != no_break_space) return 0;
  const bool groups_digits = position > 0 && is_digit(text[position - 1]) && position + 2 < text.size() &&
                             is_digit(text[position + 2]);
  return groups_digits ? 0 : 2;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && space_at(text, 0) > 0) text.remove_prefix(space_at(text, 0));
  while (!text.empty() && (is_ascii_space(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_ascii_space(text.back()) ? 1 : 2);
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

void split_words(std::string_view text, std::size_t most, std::vector<std::string_view>& words) {
  words.clear();
  for (std::size_t position = 0; position < text.size() && words.size() < most;) {
    const std::size_t start = position;
    while (position < text.size() && space_at(text, position) == 0) ++position;
    if (position > start) words.push_back(text.substr(start, position - start));
    if (position < text.size()) position += space_at(text, position);
  }
}

std::size_t character_at(std::string_view text, std::size_t position) {
  const unsigned lead = byte_of(text[position]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || position + length > text.size()) return 0;
  // The second byte's range rules out overlong forms, surrogates and code points past U+10FFFF.
  const unsigned second = byte_of(text[position + 1]);
  if (second < (lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf)) return 0;
  for (std::size_t i = 2; i < length; ++i) {
    if ((byte_of(text[position + i]) & 0xc0U) != 0x80) return 0;
  }
  return length;
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t position = 0; position < text.size();) {
    const unsigned lead = byte_of(text[position]);
    const std::size_t length = character_at(text, position);
    if (length == 0 || lead < 0x20 || lead == 0x7f || (lead == 0xc2 && byte_of(text[position + 1]) < 0xa0)) {
      result += fmt::format("\\x{:02x}", lead);
      ++position;
    } else {
      result += text.substr(position, length);
      position += length;
    }
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 40;
  if (text.size() <= longest) return '"' + printable(text) + '"';
  std::size_t end = longest;
  while (end > longest - 3 && (byte_of(text[end]) & 0xc0U) == 0x80) --end;
  return '"' + printable(text.substr(0, end)) + "...\"";
}

}  // namespace pinmatch::io
