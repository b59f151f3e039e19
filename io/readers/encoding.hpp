// From the bytes of a file, however it was saved, to UTF-8 with plain line feeds.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace pinmatch::io {

inline constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

// Null unless it is UTF-16 or UTF-32.
const char* wide_encoding_of(std::string_view start);

// To UTF-8, a stretch at a time.
class Converter {
 public:
  explicit Converter(const char* encoding) : handle_(iconv_open("UTF-8", encoding)) {}
  ~Converter();
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  // Moves what it can from `bytes` to the end of `text`, which leaves a character that is cut off. Returns
  // false at one that is invalid.
  bool convert(std::string& bytes, std::string& text);

 private:
  bool is_open() const;

  iconv_t handle_;
};

// The first byte that is no part of a UTF-8 character, or the size.
std::size_t find_stray_byte(std::string_view bytes, std::size_t position = 0);

// Reads stray bytes as Windows-1252 and keeps the rest, so a name is the same in a file joined from both.
std::string with_stray_bytes_converted(std::string_view bytes);

// Turns CRLF and CR into LF. Drops byte-order marks, which joined files have anywhere, and a final Ctrl-Z.
void normalize(std::string& text);

}  // namespace pinmatch::io
