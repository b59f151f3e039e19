// CSV as spreadsheets save it: commas, semicolons, tabs or bars; quoted cells; a title above the header;
// empty rows; any letter case and padding in the header.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/source.hpp"

namespace pinmatch::io {

class Table {
 public:
  struct Column {
    std::vector<std::string_view> headings;  // in lower case; the first is the usual one
    bool required;
  };

  // Looks near the top for a row that has all the required columns. The source must outlive the table.
  static std::optional<Table> find(const Source& source, std::span<const Column> columns);

  // Columns are named by their index in the list given to find().
  bool has(std::size_t column) const { return places_[column].has_value(); }
  const std::vector<std::string>& other_headings() const { return other_headings_; }
  void warn_of_other_headings() const;

  // Moves to the next row that holds anything.
  bool next_row();
  std::size_t position() const { return row_start_; }
  bool is_cut_off() const;  // the row is the last and has no line feed

  // Trimmed. Empty if the table has no such column.
  std::string_view cell(std::size_t column) const;

  // The cell with a decimal comma made a point. Fails where a mark could also be grouping thousands.
  std::string number(std::size_t column) const;

 private:
  Table(const Source& source, std::size_t start, char delimiter)
      : source_(&source), rest_(source.text().substr(start)), delimiter_(delimiter) {}

  // Null, or what is wrong with the row's quotes.
  const char* read_row();
  const char* read_cell(std::string& cell);
  bool read_header(std::span<const Column> columns);
  void warn_of_rows_above() const;
  bool skip_comment();

  const Source* source_;
  std::string_view rest_;
  char delimiter_;
  std::size_t row_start_ = 0;
  bool has_warned_of_hash_ = false;
  std::vector<std::string> cells_;
  std::vector<std::string> headings_;
  std::vector<std::optional<std::size_t>> places_;
  std::vector<std::string> other_headings_;
};

}  // namespace pinmatch::io
