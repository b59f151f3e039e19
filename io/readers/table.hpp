// A table with a role for each column that matters, as spreadsheets, pandas and R save it: commas,
// semicolons, tabs, bars or spaces; quoted cells; a title above the header; empty rows; any letter case and
// padding in the header.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/readers/headings.hpp"
#include "io/readers/rows.hpp"
#include "io/readers/sample.hpp"

namespace pinmatch::io {

class Table {
 public:
  // Looks near the top for a row in which the required roles have their own headings, or the chosen ones. The
  // source must outlive the table.
  static std::optional<Table> find(const Source& source, std::span<const Role> roles,
                                   const ChosenColumns& chosen);

  // Whether the sample's first row is a header, by its headings or by its shape.
  static bool has_header(const Sample& sample, std::span<const Role> roles, const ChosenColumns& chosen);

  // The sample's rows. Without a header row, a comment that has the required headings stands in for it.
  // Required roles may be left without a column.
  static Table of_sample(const Source& source, const Sample& sample, std::span<const Role> roles,
                         const ChosenColumns& chosen, bool has_header_row);

  // Roles are named by their index in the list that was given.
  const Places& places() const { return places_; }
  bool has(std::size_t role) const { return places_.of_role[role].has_value(); }
  void assign(std::size_t role, std::size_t place) { places_.of_role[role] = place; }

  // Empty if there is no header.
  const std::vector<std::string>& headings() const { return headings_; }
  std::string_view heading_of(std::size_t role) const;
  std::size_t width() const { return width_; }
  void widen(std::size_t width) { width_ = std::max(width_, width); }  // for columns without a heading

  void allow_short_rows() { allows_short_rows_ = true; }  // even between spaces

  // The columns that have a heading but no role.
  std::vector<std::size_t> other_places() const;
  void warn_of_unused(const std::vector<std::size_t>& places) const;

  // Whether any of the rows to come has a cell in this column of which this holds. It looks at `most_rows` of
  // them.
  bool any_ahead(std::size_t place, bool (*holds)(std::string_view), std::size_t most_rows = SIZE_MAX) const;

  // Moves to the next row that holds anything.
  bool next_row();
  const Rows& row() const { return rows_; }
  std::size_t position() const { return position_; }
  std::int64_t line() const { return rows_.line(); }
  bool is_cut_off() const;  // the row is the last and has no line feed

  // Trimmed. Empty if the role has no column.
  std::string_view cell(std::size_t role) const {
    return has_cell(role) ? rows_[*places_.of_role[role]] : std::string_view();
  }
  bool has_cell(std::size_t role) const { return has(role) && *places_.of_role[role] < rows_.size(); }

  // As Rows::number().
  std::string_view number(std::size_t role) const {
    return has_cell(role) ? rows_.number(*source_, *places_.of_role[role]) : std::string_view();
  }

 private:
  Table(const Source& source, Rows rows)
      : source_(&source), rows_(std::move(rows)), position_(source.position_of(rows_.rest())) {}

  void begin(Places places);
  void make_room_for_row_names();
  void warn_of_rows_above() const;
  bool skip_comment();
  bool read_row();
  bool repeats_header() const;

  const Source* source_;
  Rows rows_;
  std::size_t position_;
  Places places_;
  std::vector<std::string> headings_;
  std::size_t width_ = 0;
  bool has_header_row_ = false;
  bool has_row_names_ = false;  // under no heading at all, as R writes them
  bool is_quiet_ = false;       // it only looks ahead
  bool allows_short_rows_ = false;
  bool has_warned_of_hash_ = false;
};

}  // namespace pinmatch::io
