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

const char* frame_text(const Frame& frame) {
  if (frame.has_header) return frame.has_row_names ? ", with their names" : ", under a header";
  return frame.has_row_names ? ", after the rows' names" : "";
}

void check_row_colours(const Source& source, const Sample& sample, const GraphRequest& request,
                       bool has_colours) {
  if (!has_colours && !request->columns.empty())
    source.fail(sample.start,
                "the colours of a cost table must be in the column beside its rows' names, under a header",
                Setting::columns);
  if (has_colours && request.is_general())
    source.fail(sample.start,
                "an edge of a general graph has two rows, so it cannot take its colour from one",
                Setting::sides);
}

}  // namespace

bool has_row_colours(const Sample& sample, const GraphRequest& request) {
  const auto chosen = request->columns.find("colour");
  const bool is_chosen = chosen != request->columns.end();
  if (sample.rows.size() < 2 || sample.width < 3 || sample.lacks_corner() ||
      request->columns.size() > (is_chosen ? 1 : 0) || sample.has_repeats(0, 1) || sample.cell(1, 0).empty())
    return false;
  // The other columns hold numbers, under headings that are not those of a table of edges.
  const std::string heading = bare_heading(sample.cell(0, 1));
  const auto is_long = [](const std::string& cell) { return cell.size() > 1; };
  Sample::Row later;
  std::copy_if(sample.rows[0].begin() + std::min<std::ptrdiff_t>(2, std::ssize(sample.rows[0])),
               sample.rows[0].end(), std::back_inserter(later), is_long);
  const Places places = find_places(edge_roles(), {}, later, 0);
  std::size_t texts = 0;  // a stray one is then reported in its cell
  bool has_role = false;
  for (std::size_t column = 2; column < sample.width; ++column) {
    texts += is_text(sample.cell(1, column)) ? 1 : 0;
    has_role = has_role || places.has(column - 2);
  }
  if (3 * texts > sample.width - 2 || (has_role && (texts > 0 || sample.width <= 5))) return false;
  if (is_chosen) return chosen->second == "2" || bare_heading(chosen->second) == heading;
  if (is_one_of(heading, {"colour", "color", "level", "grade", "group", "class", "category", "type", "rank",
                          "seniority"}))
    return sample.width > 3 || !sample.all_in(1, 1, is_numeric);
  // Under another heading they are words, beside more numbers than an edge would have.
  return (sample.width > 5 || request->format == "matrix") && sample.all_in(1, 1, is_text) && texts == 0 &&
         !find_places(edge_roles(), {}, {std::string(sample.cell(0, 1))}, 0).has(0) &&
         is_text(sample.cell(0, 1));
}

GraphFile read_cost_table(const Source& source, const Sample& sample, const GraphRequest& request) {
  const std::size_t lines = sample.count_rows(source);
  const bool has_colours = has_row_colours(sample, request);
  check_row_colours(source, sample, request, has_colours);

  const Frame frame = has_colours ? Frame{true, true} : find_frame(sample, lines);
  Table table = Table::of_sample(source, sample, {}, {}, frame.has_header);
  const std::size_t first = has_colours ? 2 : frame.has_row_names ? 1 : 0;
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
      cells.add(table.position(), row.number(source, place),
                has_colours ? std::optional(row[1]) : std::nullopt);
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
  const std::string names =
      has_colours ? ", with their names and each row's colour in " + in_quotes(table.headings()[1])
                  : frame_text(frame);
  request.note_guess(source, fmt::format("a matrix of {} rows and {} columns{}", rows, columns, names));
  return std::move(cells).finish(names_in(std::move(row_names)), names_in(std::move(column_names)));
}

}  // namespace pinmatch::io
