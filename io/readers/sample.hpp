// The first rows of a file that does not say what it is. The readers make their guesses from these.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/rows.hpp"

namespace pinmatch::io {

struct Sample {
  using Row = std::vector<std::string>;  // without the empty cells at its end

  // In rows: enough to tell the kind of a column.
  static constexpr std::size_t size = 200;

  // It has no rows if the text has none, or if the first is too long or cannot be split.
  static Sample of(const Source& source);

  // Of the whole text, from the first row on, by its lines alone.
  std::size_t count_rows(const Source& source) const;

  // A reader that is about to read the first row.
  Rows reader(const Source& source) const {
    return {source.text().substr(start), delimiter, margin, source.line_of(start)};
  }

  // Empty past the row's end.
  std::string_view cell(std::size_t row, std::size_t column) const {
    return column < rows[row].size() ? std::string_view(rows[row][column]) : std::string_view();
  }

  // Whether this holds for each of the column's cells from the row `first` on.
  bool all_in(std::size_t column, std::size_t first, bool (*holds)(std::string_view)) const;

  // Whether those cells count up in steps of one, from 0 or from 1.
  bool is_index(std::size_t column, std::size_t first) const;

  // As R writes it: the first row has no heading for the rows' names.
  bool lacks_corner() const;

  // Whether an empty corner has numbers beside and under it that can be names, as pandas writes them. A
  // matrix with an empty diagonal has not.
  bool has_numbers_as_names() const;

  bool has_repeats(std::size_t column, std::size_t first) const;

  // Whether the first row differs in kind from those under it.
  bool begins_with_header() const;

  // The last comment above the rows, if it has a word for each column, as numpy writes a header.
  std::optional<Row> header_in_comment() const;

  char delimiter = by_spaces;
  std::size_t margin = 0;
  std::size_t start = 0;             // of the first row, after any comments and titles
  std::size_t width = 0;             // of the widest row after the first, or of the only one
  std::optional<std::size_t> title;  // where a line of words was passed over that could have been a row
  std::size_t first_size = 0;        // of the first row, with the empty cells at its end
  bool has_title = false;
  bool is_first_quoted = false;
  bool is_complete = false;                // there are no further rows
  std::vector<std::string_view> comments;  // above the first row, without their marks
  std::vector<Row> rows;
};

// Whether the words from `first` on count up in steps of one, from 0 or from 1.
bool counts_up(const Sample::Row& row, std::size_t first);

// Excel's "sep=;" gives the delimiter.
std::optional<char> declared_delimiter(std::string_view line);

}  // namespace pinmatch::io
