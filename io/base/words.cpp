#include "io/base/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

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

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return word.size() == text.size() && word == lower_case(text);
  });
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

std::optional<char32_t> hidden_character(std::string_view character) {
  char32_t code =
      character.size() == 1 ? byte_of(character[0]) : byte_of(character[0]) & 0x7fU >> character.size();
  for (const char c : character.substr(1)) code = code << 6U | (byte_of(c) & 0x3fU);
  const bool is_hidden = code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x61c || code == 0x200e ||
                         code == 0x200f || (code >= 0x2028 && code <= 0x202e) ||
                         (code >= 0x2066 && code <= 0x2069);
  return is_hidden ? std::optional(code) : std::nullopt;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_at(text, 0);
    const std::optional<char32_t> code =
        length == 0 ? byte_of(text[0]) : hidden_character(text.substr(0, length));
    if (!code) {
      result += text.substr(0, length);
    } else if (length <= 1) {
      result += fmt::format("\\x{:02x}", std::uint32_t{*code});
    } else {
      result += fmt::format("\\u{:04x}", std::uint32_t{*code});
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string quoted_list(const std::vector<std::string>& words) {
  constexpr std::size_t most = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(words.size(), most); ++i)
    list += (i == 0 ? "" : ", ") + in_quotes(words[i]);
  return words.size() <= most ? list : fmt::format("{} and {} more", list, words.size() - most);
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 40;
  if (text.size() <= longest) return '"' + printable(text) + '"';
  std::size_t end = longest;
  while (end > longest - 3 && (byte_of(text[end]) & 0xc0U) == 0x80) --end;
  return '"' + printable(text.substr(0, end)) + "...\"";
}

}  // namespace pinmatch::io
