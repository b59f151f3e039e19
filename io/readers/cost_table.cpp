// A table with a cell for each pair of a row and a column, with or without names for them.
#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "io/base/words.hpp"
#include "io/readers/edge_rows.hpp"
#include "io/readers/matrix_cells.hpp"
#include "io/readers/table.hpp"

namespace pinmatch::io {
namespace {

struct Frame {
  bool has_header;
  bool has_row_names;
};

// Names that are numbers show only by the room that they take around a square.
Frame find_frame(const Sample& sample, std::size_t rows) {
  const Sample::Row& first = sample.rows.front();
  const std::size_t width = std::max(sample.width, first.size());
  const bool has_text_names =
      rows > 1 ? is_text(sample.cell(1, 0)) && !sample.cell(1, 0).empty() : is_text(first.front());
  const bool has_text_only = !sample.all_in(width - 1, 1, is_numeric);  // colours, which look like names
  const bool has_blank_corner = first.front().empty() && first.size() > 1 && rows > 1;
  if (sample.lacks_corner()) return {true, true};
  if (has_blank_corner && (has_text_names || is_text(first[1]) || sample.has_numbers_as_names()))
    return {true, true};
  if (has_text_only) return {false, false};
  // One faulty cell must not turn a row of numbers into a header.
  const auto words = std::count_if(first.begin() + 1, first.end(), is_text);
  if (2 * words >= std::max<std::ptrdiff_t>(1, std::ssize(first)) ||
      (is_text(first.front()) && !has_text_names && counts_up(first, 1)))
    return {true, has_text_names || (rows == width && width > 1)};
  if (has_text_names) return {rows == width || heads_the_rows(first.front()), true};
  return {rows == width + 1 && first.front() == "0" && counts_up(first, 0), false};
}

MatrixCells::Names names_in(NameList names) {
  if (names.size() == 0) return {};
  return [names = std::make_shared<NameList>(std::move(names))](std::int64_t index) {
    return Label{std::string((*names)[index]), false};
  };
}

void add_name(const Source& source, std::size_t position, std::string_view name, const char* kind,
              NameList& names) {
  if (names_a_total(name))
    source.fail(position, fmt::format("{} looks like a {} of totals; remove it, or give it another name",
                                      in_quotes(name), kind));
  if (name.empty()) source.fail(position, fmt::format("{} {} has no name", kind, names.size() + 1));
  names.add(name);
}

bool are_same(const NameList& first, const NameList& second) {
  if (first.size() != second.size()) return false;
  for (std::int64_t i = 0; i < first.size(); ++i) {
    if (first[i] != second[i]) return false;
  }
  return true;
}

}  // namespace

GraphFile read_cost_table(const Source& source, const Sample& sample, const GraphRequest& request) {
  const std::size_t lines = sample.count_rows(source);
  const Frame frame = find_frame(sample, lines);
  Table table = Table::of_sample(source, sample, {}, {}, frame.has_header);
  const std::size_t first = frame.has_row_names ? 1 : 0;
  const auto rows = static_cast<std::int64_t>(lines) - (frame.has_header ? 1 : 0);
  const auto columns = static_cast<std::int64_t>(table.width() - first);
  MatrixCells cells(source, request, rows, columns);
  NameList row_names;
  NameList column_names;
  for (std::size_t place = first; place < table.headings().size(); ++place)
    add_name(source, sample.start, table.headings()[place], "column", column_names);
  while (table.next_row()) {
    const Rows& row = table.row();
    if (cells.is_full())
      source.fail(table.position(),
                  "a row of the matrix begins with #; put its first cell in quotes, or remove the row");
    if (row.size() < table.width())
      source.fail(table.position(), fmt::format("the row has {} cells but the table has {} columns",
                                                row.size(), table.width()));
    if (frame.has_row_names) add_name(source, table.position(), row[0], "row", row_names);
    for (std::size_t place = first; place < table.width(); ++place)
      cells.add(table.position(), row.number(source, place));
  }
  if (!cells.is_full())
    source.fail(table.position(),
                "the matrix has a repeated header or a cell of several lines; give each row one line");
  const bool has_both = frame.has_header && frame.has_row_names;
  // Rows that are numbered have no names to compare.
  if (request.is_general() && has_both && is_text(row_names[0]) && !are_same(row_names, column_names))
    source.fail(sample.start,
                "in a general graph, the rows and the columns need the same names in the same order",
                Setting::sides);
  if (request.leaves_sides_open() && has_both && is_text(row_names[0]) && are_same(row_names, column_names))
    source.warn(sample.start,
                "the rows and the columns have the same names, and each is taken as two vertices; is this a "
                "general graph?",
                Setting::sides);
  request.note_guess(source, fmt::format("a matrix of {} rows and {} columns{}", rows, columns,
                                         has_both              ? ", with their names"
                                         : frame.has_header    ? ", under a header"
                                         : frame.has_row_names ? ", after the rows' names"
                                                               : ""));
  return std::move(cells).finish(names_in(std::move(row_names)), names_in(std::move(column_names)));
}

}  // namespace pinmatch::io
