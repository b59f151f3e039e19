// Text for people: sentences, tables and wrapped lists, all cut short where they would be long.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/base/output.hpp"

namespace pinmatch::io {

// In columns of a terminal.
std::size_t width_of(const std::string& text);

// A long table shows only its first rows.
inline std::size_t rows_shown(std::size_t rows) { return rows > 64 ? 10 : rows; }

class Page : public Output {
 public:
  // `unabridged` is what gives the reader everything that a page leaves out, such as a program's flag.
  Page(std::string& buffer, Drain drain, std::string_view unabridged)
      : Output(buffer, std::move(drain)), unabridged_(unabridged) {}

  std::string_view unabridged() const { return unabridged_; }

  // Indented, with each column as wide as its widest cell; `alignment` has a '<' or a '>' for each.
  void table(std::string_view alignment, const std::vector<std::vector<std::string>>& rows);

  // Indented, with the words separated by spaces and broken into lines.
  void wrapped(const std::vector<std::string>& words);

 private:
  std::string_view unabridged_;
};

}  // namespace pinmatch::io
