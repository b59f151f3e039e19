// Splits text into rows of cells, as spreadsheets, R and people write them. Every table goes through this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/source.hpp"

namespace pinmatch::io {

// As a delimiter it stands for any run of white space.
inline constexpr char by_spaces = ' ';

class Rows {
 public:
  struct Cell {
    std::string_view text;  // trimmed, and without its quotes
    bool is_quoted = false;
    std::string_view padded{};  // the text before trimming, if it had spaces inside its quotes
  };

  // The first `margin` cells of each row must be empty, and are dropped.
  Rows(std::string_view text, char delimiter, std::size_t margin = 0, std::int64_t first_line = 1)
      : rest_(text), delimiter_(delimiter), margin_(margin), line_(first_line), next_line_(first_line) {}

  char delimiter() const { return delimiter_; }
  std::string_view rest() const { return rest_; }
  void skip_line() {
    take_line(rest_);
    ++next_line_;
  }

  // Moves to the next row. Returns null, or what is wrong with it. The cells are valid until the next call.
  const char* read();

  // Moves to the next row that has a cell and is neither a comment nor a rule, or returns false. `source`
  // holds the text.
  bool next(const Source& source);

  std::size_t position_in(const Source& source) const { return source.position_of(start_); }
  std::int64_t line() const { return line_; }
  std::size_t size() const { return cells_.size(); }

  // Without the empty cells at its end.
  std::size_t filled() const {
    std::size_t count = cells_.size();
    while (count > 0 && cells_[count - 1].text.empty()) --count;
    return count;
  }

  const Cell& cell(std::size_t index) const { return cells_[index]; }
  std::string_view operator[](std::size_t index) const { return cells_[index].text; }
  std::vector<std::string> texts() const;

  // As with_decimal_point(), valid until the next call. Fails where that gives nothing.
  std::string_view number(const Source& source, std::size_t index) const;

 private:
  bool read_plain_row();
  const char* read_cell(Cell& cell);
  const char* read_quoted(Cell& cell);
  std::string_view take_plain();
  void skip_blanks();

  std::string_view rest_;
  char delimiter_;
  std::size_t margin_;
  std::int64_t line_;
  std::int64_t next_line_;
  std::string_view start_;  // the text from the row on
  std::vector<Cell> cells_;
  std::list<std::string> unescaped_;  // for the cells that had a doubled quote
  mutable std::string number_;
};

// The cell with a decimal comma made a point, for which it needs the buffer. Nothing where a mark could also
// be grouping thousands; could_be_thousands() then has the message.
std::optional<std::string_view> with_decimal_point(std::string_view cell, char delimiter,
                                                   std::string& buffer);
std::string could_be_thousands(std::string_view cell);

// Whether a line is a comment in a file that has no header to tell by.
bool is_comment(std::string_view line);

// Whether the text begins with a header whose first cell is "#", which is then no comment.
bool heads_numbered_rows(std::string_view text);

// Whether a line only draws, as the one under a Markdown table's header does.
bool is_rule(std::string_view line);

// A number, with a decimal point or comma, or one of the words that stand in for a number.
bool is_numeric(std::string_view cell);

// Text that could not be part of a list, as 60x20 and [2 could.
bool is_word(std::string_view cell);

inline bool is_text(std::string_view cell) { return !is_numeric(cell); }

}  // namespace pinmatch::io
