#include "io/readers/look_alikes.hpp"

#include <algorithm>
#include <limits>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"

namespace pinmatch::io {

bool is_plain_number(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit) &&
         (text.size() == 1 || text.front() != '0');
}

bool is_own_key(std::string_view label) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  if (label.empty() || !is_small(label.front()))
    return is_plain_number(label) && label.size() <= std::numeric_limits<std::int64_t>::digits10;
  return std::all_of(
             label.begin(), label.end(),
             [&](char c) { return is_small(c) || is_digit(c) || c == '_' || c == '-' || c == ' '; }) &&
         label.back() != ' ' && label.find("  ") == std::string_view::npos;
}

std::string number_key(std::string_view text) {
  const WholeNumber number = read_whole(text);
  if (number) return std::to_string(number.value);
  return number.fault == WholeNumber::Fault::not_a_number ? std::string(text) : json_number(text);
}

std::string loose_key(std::string_view label) {
  std::string key;
  for (std::size_t i = 0; i < label.size(); ++i) {
    const auto byte_at = [&](std::size_t ahead) {
      return i + ahead < label.size() ? static_cast<unsigned char>(label[i + ahead]) : 0;
    };
    if (byte_at(0) == 0xef && (byte_at(1) == 0xbc || byte_at(1) == 0xbd) && byte_at(2) != 0) {
      // U+FF01 to U+FF5E stand for ASCII from 0x21 on.
      key += static_cast<char>((byte_at(1) == 0xbc ? 0x20 : 0x60) + byte_at(2) - 0x80);
      i += 2;
    } else if (byte_at(0) == 0xc3 && byte_at(1) >= 0x80) {
      // The letters of Latin-1, from U+00C0 and from U+00E0, without their accents. Those with a dot here
      // have none, and only lose their case.
      constexpr std::string_view bare = "aaaaaa.ceeeeiiii.nooooo..uuuuy..";
      const char letter = bare[static_cast<std::size_t>(byte_at(1)) % bare.size()];
      letter != '.' ? key.append(1, letter) : key.append({label[i], static_cast<char>(byte_at(1) | 0x20)});
      ++i;
    } else if (byte_at(0) == 0xcc || (byte_at(0) == 0xcd && byte_at(1) < 0xb0)) {
      ++i;  // a combining accent
    } else if (const std::size_t space = space_at(label, i); space > 0) {
      if (!key.ends_with(' ')) key += ' ';
      i += space - 1;
    } else {
      key += label[i];
    }
  }
  return lower_case(key.erase(key.find_last_not_of(".,;:!? ") + 1));
}

}  // namespace pinmatch::io
