// Looking at eight bytes of text at once.
#pragma once

#include <endian.h>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace pinmatch::io {

// The first byte is the lowest. The text must have all eight.
inline std::uint64_t word_at(std::string_view text, std::size_t position) {
  std::uint64_t word = 0;
  std::memcpy(&word, text.data() + position, sizeof word);
  return le64toh(word);
}

constexpr std::uint64_t each_byte(unsigned char byte) { return 0x0101010101010101U * byte; }

// The position of the first of either, or else the text's size.
inline std::size_t find_either(std::string_view text, char one, char other) {
  // Its lowest set bit is in the first byte that equals c.
  const auto marks = [](std::uint64_t word, char c) {
    word ^= each_byte(static_cast<unsigned char>(c));
    return (word - each_byte(1)) & ~word & each_byte(0x80);
  };
  std::size_t position = 0;
  for (; position + 8 <= text.size(); position += 8) {
    const std::uint64_t word = word_at(text, position);
    if (const std::uint64_t found = marks(word, one) | marks(word, other); found != 0)
      return position + static_cast<std::size_t>(std::countr_zero(found)) / 8;
  }
  while (position < text.size() && text[position] != one && text[position] != other) ++position;
  return position;
}

}  // namespace pinmatch::io
