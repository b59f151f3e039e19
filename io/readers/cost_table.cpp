// A table with a cell for each pair of a row and a column, with or without names for them.
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <span>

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

// Numbers are colours only under a heading that is unlikely to be a task's.
bool heads_colours(const Sample& sample, std::size_t column, const std::string& heading) {
  const bool are_numbers = sample.all_in(column, 1, is_numeric);
  if (is_one_of(heading, {"colour", "color", "level", "tier", "grade", "seniority"}))
    return sample.width > 3 || !are_numbers;
  return is_one_of(heading, {"group", "class", "category", "type", "rank", "role", "team"}) &&
         (!are_numbers || (column == 1 && sample.width > 3));
}

bool has_edge_role(const Sample::Row& headings) {
  return std::ranges::any_of(find_places(edge_roles(), {}, headings, 0).of_role,
                             [](const auto& place) { return place.has_value(); });
}

// Whether the first other column has the rows' names, and the rest have numbers, under headings that are not
// those of a table of edges.
bool has_costs_beside(const Sample& sample, std::size_t colours) {
  const std::size_t names = colours == 0 ? 1 : 0;
  if (sample.has_repeats(names, 1) || sample.cell(1, names).empty() ||
      (colours != 1 && (sample.width < 4 || !sample.all_in(names, 1, is_text))))
    return false;
  std::size_t texts = 0;  // a stray one is then reported in its cell
  Sample::Row headings;
  for (std::size_t column = 0; column < sample.width; ++column) {
    if (column == names || column == colours) continue;
    texts += is_text(sample.cell(1, column)) ? 1U : 0U;
    if (sample.cell(0, column).size() > 1) headings.emplace_back(sample.cell(0, column));
  }
  return 3 * texts <= sample.width - 2 && (!has_edge_role(headings) || (texts == 0 && sample.width > 5));
}

void check_row_colours(const Source& source, const Sample& sample, const GraphRequest& request,
                       bool has_colours) {
  if (!has_colours && !request->columns.empty())
    source.fail(sample.start,
                "a cost table with colours needs a header, a column of names, the colours, and otherwise "
                "only numbers",
                Setting::columns);
  if (has_colours && request.is_general())
    source.fail(sample.start,
                "an edge of a general graph has two rows, so it cannot take its colour from one",
                Setting::sides);
}

}  // namespace

std::optional<std::size_t> find_row_colours(const Sample& sample, const GraphRequest& request) {
  const auto chosen = request->columns.find("colour");
  const bool is_chosen = chosen != request->columns.end();
  if (sample.rows.size() < 2 || sample.width < 3 || sample.lacks_corner() ||
      request->columns.size() > (is_chosen ? 1 : 0))
    return std::nullopt;
  for (std::size_t column = 0; column < sample.width; ++column) {
    const std::string heading = bare_heading(sample.cell(0, column));
    if (is_chosen ? chosen->second == std::to_string(column + 1) || bare_heading(chosen->second) == heading
                  : heads_colours(sample, column, heading)) {
      if (has_costs_beside(sample, column)) return column;
    }
  }
  // Under another heading they are words, beside the names and before more numbers than an edge would have.
  const bool are_words = !is_chosen && (sample.width > 5 || request->format == "matrix") &&
                         sample.all_in(1, 0, is_text) && sample.rows[1].size() > 2 &&
                         std::none_of(sample.rows[1].begin() + 2, sample.rows[1].end(), is_text) &&
                         !find_places(edge_roles(), {}, {std::string(sample.cell(0, 1))}, 0).has(0);
  return are_words && has_costs_beside(sample, 1) ? std::optional<std::size_t>(1) : std::nullopt;
}

void refuse_words_among_costs(const Source& source, const Sample& sample, const GraphRequest& request) {
  const std::size_t width = std::max(sample.width, sample.rows.front().size());
  if (sample.rows.size() < 2 || width < 4 || !request->columns.empty()) return;
  const std::optional<std::size_t> colours = find_row_colours(sample, request);
  const std::size_t names = colours == 0 ? 1 : 0;
  const bool has_names = !sample.all_in(names, 1, is_numeric);
  std::optional<std::size_t> stray;
  Sample::Row headings;  // of the costs
  for (std::size_t column = names + 1; column < width; ++column) {
    if (column == colours) continue;
    if (sample.all_in(column, 1, is_numeric)) {
      headings.emplace_back(sample.cell(0, column));
    } else if (sample.all_in(column, 1,
                             [](std::string_view cell) { return cell.empty() || is_text(cell); })) {
      stray = column;
    } else {
      return;
    }
  }
  // Two columns of words and then two of numbers are rather edges.
  if (!stray || std::ssize(headings) < (has_names && stray == 1 ? 3 : 2) ||
      (has_names && sample.has_repeats(names, 1)) || !std::ranges::all_of(headings, is_text))
    return;
  const std::string heading(sample.cell(0, *stray));
  if (has_edge_role(headings) || (has_names && has_edge_role({heading}))) return;
  const std::string words =
      "this looks like a cost table with words " +
      (heading.empty() ? fmt::format("in column {}", *stray + 1) : "under " + in_quotes(heading));
  if (!has_names)
    source.fail(sample.start, words + "; if they are the rows' names, move them to the first column");
  if (colours) source.fail(sample.start, words + "; remove that column");
  source.fail(sample.start,
              fmt::format("{}; remove that column, or choose it for the rows' colours, as in colour={}",
                          words, *stray + 1),
              Setting::columns);
}

GraphFile read_cost_table(const Source& source, const Sample& sample, const GraphRequest& request) {
  const std::size_t lines = sample.count_rows(source);
  const std::optional<std::size_t> colours = find_row_colours(sample, request);
  const bool has_colours = colours.has_value();
  check_row_colours(source, sample, request, has_colours);

  const Frame frame = has_colours ? Frame{true, true} : find_frame(sample, lines);
  Table table = Table::of_sample(source, sample, {}, {}, frame.has_header);
  const std::size_t name_place = colours == 0 ? 1 : 0;
  std::vector<std::size_t> places;  // of the costs
  for (std::size_t place = 0; place < table.width(); ++place) {
    if (place != colours && (place != name_place || !frame.has_row_names)) places.push_back(place);
  }
  const auto rows = static_cast<std::int64_t>(lines) - (frame.has_header ? 1 : 0);
  const auto columns = std::ssize(places);
  MatrixCells cells(source, request, rows, columns);
  NameList row_names;
  NameList column_names;
  for (const std::size_t place : table.headings().empty() ? std::span<const std::size_t>() : places)
    add_name(source, sample.start, table.headings()[place], "column", column_names);
  while (table.next_row()) {
    const Rows& row = table.row();
    if (cells.is_full())
      source.fail(table.position(),
                  "a row of the matrix begins with #; put its first cell in quotes, or remove the row");
    if (row.size() < table.width())
      source.fail(table.position(), fmt::format("the row has {} cells but the table has {} columns",
                                                row.size(), table.width()));
    if (frame.has_row_names) add_name(source, table.position(), row[name_place], "row", row_names);
    for (const std::size_t place : places)
      cells.add(table.position(), row.number(source, place),
                has_colours ? std::optional(row[*colours]) : std::nullopt);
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
      has_colours ? ", with their names and each row's colour in " + in_quotes(table.headings()[*colours])
                  : frame_text(frame);
  request.note_guess(source, fmt::format("a matrix of {} rows and {} columns{}", rows, columns, names));
  return std::move(cells).finish(names_in(std::move(row_names)), names_in(std::move(column_names)));
}

}  // namespace pinmatch::io
