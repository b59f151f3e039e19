// Text for people: sentences, tables and wrapped lists, all cut short where they would be long.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/base/output.hpp"
#include "io/base/wrapping.hpp"

namespace pinmatch::io {

// A long table shows only its first rows.
inline std::size_t rows_shown(std::size_t rows) { return rows > 64 ? 10 : rows; }

class Page : public Output {
 public:
  // `unabridged` is what gives the reader everything that a page leaves out, such as a program's flag. Prose
  // is broken into lines of `width` columns, unless that is 0.
  Page(std::string& buffer, Drain drain, std::string_view unabridged, std::size_t width = 0)
      : Output(buffer, std::move(drain)), unabridged_(unabridged), width_(width) {}

  // Of prose.
  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    Output::line("{}", wrap_lines(fmt::format(format, std::forward<Values>(values)...), width_));
  }

  std::string_view unabridged() const { return unabridged_; }

  // Indented, with each column as wide as its widest cell; `alignment` has a '<' or a '>' for each.
  void table(std::string_view alignment, const std::vector<std::vector<std::string>>& rows);

  // Indented, with the words separated by spaces and broken into lines.
  void wrapped(const std::vector<std::string>& words);

 private:
  std::string_view unabridged_;
  std::size_t width_;
};

}  // namespace pinmatch::io
