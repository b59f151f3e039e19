// Text on its way to standard output, or kept in memory. A failed write is an error, never a shorter result.
#pragma once

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pinmatch::cli {

// In columns of a terminal.
std::size_t width_of(const std::string& text);

class Output {
 public:
  static Output standard() {
    Output output;
    output.flush_size_ = std::size_t{1} << 16U;
    return output;
  }

  void write(std::string_view text) {
    buffer_ += text;
    if (buffer_.size() >= flush_size_) flush();
  }

  void write(std::int64_t number) {
    std::array<char, 20> digits;  // NOLINT(*-member-init)
    write({digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
  }

  // With commas between them.
  template <class Integers>
  void write_separated(const Integers& integers) {
    std::array<char, 512> block;  // NOLINT(*-member-init)
    char* end = block.data();
    for (const auto integer : integers) {
      if (end + 24 > block.data() + block.size()) write({block.data(), std::exchange(end, block.data())});
      end = std::to_chars(end, end + 20, integer).ptr;
      *end++ = ',';
    }
    if (end != block.data()) write({block.data(), end - 1});
  }

  // What has not been flushed.
  std::string& text() { return buffer_; }

  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    write(fmt::format(format, std::forward<Values>(values)...));
    write("\n");
  }

  // Indented, with each column as wide as its widest cell; `alignment` has a '<' or a '>' for each.
  void table(std::string_view alignment, const std::vector<std::vector<std::string>>& rows);

  // Indented, with the words separated by spaces and broken into lines.
  void wrapped(const std::vector<std::string>& words);

  // Must be called at the end of standard output.
  void flush();

 private:
  std::string buffer_;
  std::size_t flush_size_ = std::string::npos;
};

}  // namespace pinmatch::cli
