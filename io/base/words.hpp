// Small operations on UTF-8 text.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pinmatch::io {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

// The bytes that the white space at `position` takes; 0 if there is none. A no-break space counts, except
// between digits, where it groups thousands.
std::size_t space_at(std::string_view text, std::size_t position);

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

// In any letter case. The words are in lower case.
bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words);

// Splits at white space into `words`, but into no more than `most`.
void split_words(std::string_view text, std::size_t most, std::vector<std::string_view>& words);

// The bytes of the character at `position`; 0 if they are not valid UTF-8.
std::size_t character_at(std::string_view text, std::size_t position);

// The code point of this character, if it would act on a display instead of showing: a control character, a
// line separator, or a mark that changes the direction of the text.
std::optional<char32_t> hidden_character(std::string_view character);

// Safe for a terminal: those characters and stray bytes are written as escapes.
std::string printable(std::string_view text);

template <class Words>
std::string joined(const Words& words, std::string_view separator) {
  std::string text;
  for (auto word = words.begin(); word != words.end(); ++word)
    text.append(word == words.begin() ? "" : separator).append(*word);
  return text;
}

// Each in quotes, and only the first few if they are many.
std::string quoted_list(const std::vector<std::string>& words);

// For a message: printable, shortened and in quotes.
std::string in_quotes(std::string_view text);

}  // namespace pinmatch::io
