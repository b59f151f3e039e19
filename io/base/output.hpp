// Text that is being written: kept in a string, or passed on in stretches so that it is never held whole.
#pragma once

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace pinmatch::io {

class Output {
 public:
  using Drain = std::function<void(std::string_view)>;

  // It appends to `buffer`, which must outlive it. With a drain, it empties the buffer into that when it is
  // large.
  explicit Output(std::string& buffer, Drain drain = {}) : buffer_(&buffer), drain_(std::move(drain)) {}

  void write(std::string_view text) {
    *buffer_ += text;
    if (buffer_->size() >= flush_size && drain_) flush();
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

  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    write(fmt::format(format, std::forward<Values>(values)...));
    write("\n");
  }

  // With a drain, this must be called at the end.
  void flush() {
    drain_(*buffer_);
    buffer_->clear();
  }

 private:
  static constexpr std::size_t flush_size = std::size_t{1} << 16U;

  std::string* buffer_;
  Drain drain_;
};

}  // namespace pinmatch::io
