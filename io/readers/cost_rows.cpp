// The rows of a cost table, once its layout is known.
#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "io/readers/graph_formats.hpp"
#include "io/readers/name_table.hpp"

namespace pinmatch::io {
namespace {

std::string name_in(const Rows& row, const std::vector<std::size_t>& places) {
  std::string name;
  for (const std::size_t place : places) {
    if (place < row.size() && !row[place].empty()) name.append(name.empty() ? "" : " ").append(row[place]);
  }
  return name;
}

// Rows that have only a first cell, down to the end. They follow an empty line, or are no names.
bool is_footnote(const Table& table, bool follows_empty_line) {
  const std::string_view text = table.row()[0];
  if (table.row().filled() > 1 ||
      !(follows_empty_line || text.starts_with('*') || text.find(": ") != std::string_view::npos ||
        std::ranges::count(text, ' ') > 3))
    return false;
  for (Table ahead = table; ahead.next_row();) {
    if (ahead.row().filled() > 1) return false;
  }
  return true;
}

void compare_names(const Source& source, std::int64_t line, const NameList& rows,
                   const std::vector<std::string>& columns, Sides sides) {
  // Rows that are numbered have no names to compare.
  if (rows.size() == 0 || columns.empty() || !is_text(rows[0])) return;
  bool are_same = rows.size() == std::ssize(columns);
  for (std::int64_t i = 0; are_same && i < rows.size(); ++i)
    are_same = rows[i] == columns[static_cast<std::size_t>(i)];
  if (sides == Sides::general && !are_same)
    source.fail_on(line, "in a general graph, the rows and the columns need the same names in the same order",
                   Setting::sides);
  if (sides == Sides::by_format && are_same)
    source.warn_on(
        line,
        "the rows and the columns have the same names, and each is taken as two vertices; is this a "
        "general graph?",
        Setting::sides);
}

}  // namespace

GraphTables read_cost_rows(const Source& source, Table& table, CostLayout layout, Sides sides) {
  const std::int64_t columns = std::ssize(layout.costs);
  GraphTables tables = begin_matrix(source, static_cast<std::int64_t>(layout.rows), columns);
  tables.header_line = table.line();
  tables.headings = table.headings();
  tables.delimiter = table.row().delimiter();
  for (std::size_t row = 1; row < layout.header_rows; ++row) table.next_row();
  Cells& cells = tables.edges.front().cells;
  NameList names;
  std::int64_t rows = 0;
  bool are_full = true;
  for (std::int64_t line = table.line(); table.next_row(); line = table.line()) {
    const Rows& row = table.row();
    if (rows > 0 && !layout.names.empty() && is_footnote(table, table.line() > line + 1)) {
      source.warn_on(table.line(), "from here on the lines have no costs, and are taken as footnotes");
      break;
    }
    if (row.size() < table.width() && row.size() <= layout.costs.back())
      source.fail_on(table.line(), fmt::format("the row has {} cells but the table has {} columns",
                                               row.size(), table.width()));
    const bool is_full = row.filled() > layout.costs.back();
    if (rows > 1 && are_full && !is_full && table.line() > line + 1)
      source.fail_on(table.line(),
                     "this short row stands apart from the table; remove it, or the empty line above it");
    are_full = are_full && is_full;
    const std::string name = name_in(row, layout.names);
    if (!layout.is_vertex(table, name, layout.right)) continue;
    if (!layout.names.empty()) names.add(name);
    tables.lines.note(static_cast<std::size_t>(rows++ * columns), table.line());
    for (const std::size_t place : layout.costs) cells.add(row[place]);
    for (Column& column : layout.left) column.cells.add(column.place < row.size() ? row[column.place] : "");
    source.release_before(table.position());
  }
  tables.vertices = begin_matrix(source, rows, columns).vertices;
  tables.left = std::move(layout.left);
  tables.right = std::move(layout.right);
  finish_matrix(source, tables, sides);
  compare_names(source, tables.header_line, names, layout.column_names, sides);
  tables.vertex_label = [rows, of_rows = std::make_shared<NameList>(std::move(names)),
                         of_columns = std::move(layout.column_names)](std::int64_t vertex) {
    if (vertex < rows)
      return of_rows->size() == 0 ? Label::of(vertex + 1) : Label{std::string((*of_rows)[vertex]), false};
    return of_columns.empty() ? Label::of(vertex - rows + 1)
                              : Label{of_columns[static_cast<std::size_t>(vertex - rows)], false};
  };
  return tables;
}

}  // namespace pinmatch::io
