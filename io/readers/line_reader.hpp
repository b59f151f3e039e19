// The lines of a file or a pipe, as they arrive, decoded as a Source would. It holds little more than one
// line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/base/descriptor.hpp"
#include "io/readers/encoding.hpp"

namespace pinmatch::io {

class LineReader {
 public:
  struct Line {
    std::uint64_t number;   // from 1
    std::string_view text;  // valid until the next call; it may have stray bytes
  };

  // A file, or standard input for "-".
  explicit LineReader(const std::string& path);

  // Nothing at the end, or if no whole line is waiting. If it `may_wait`, it does so for a moment.
  std::optional<Line> next(bool may_wait);

  bool has_ended() const { return is_drained_ && !is_broken_ && begin_ == text_.size(); }

  // Of a regular file.
  std::optional<double> fraction_read() const;

 private:
  bool read_more(bool may_wait);
  void decode();

  std::string name_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool is_drained_ = false;
  bool knows_encoding_ = false;
  std::optional<Converter> converter_;
  std::string bytes_;  // not yet decoded
  std::string text_;
  std::size_t begin_ = 0;    // of the next line
  std::size_t scanned_ = 0;  // no line ends between begin_ and here
  bool follows_return_ = false;
  bool is_broken_ = false;  // the text ends at an invalid character
  std::uint64_t lines_ = 0;
};

}  // namespace pinmatch::io
