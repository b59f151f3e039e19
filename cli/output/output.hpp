// Standard output, buffered. A failed write is an error, never a shorter result.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pinmatch::cli {

class Output {
 public:
  void write(std::string_view text);
  void write(std::int64_t number);

  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    write(fmt::format(format, std::forward<Values>(values)...));
    write("\n");
  }

  // Indented, with each column as wide as its widest cell; `alignment` has a '<' or a '>' for each.
  void table(std::string_view alignment, const std::vector<std::vector<std::string>>& rows);

  // Indented, with the words separated by spaces and broken into lines.
  void wrapped(const std::vector<std::string>& words);

  // Must be called at the end.
  void flush();

 private:
  std::string buffer_;
};

}  // namespace pinmatch::cli
