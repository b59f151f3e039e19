#include "io/readers/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <span>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/edge_list.hpp"
#include "io/readers/edge_rows.hpp"
#include "io/readers/foreign.hpp"

namespace pinmatch::io {
namespace {

// Such as #DIV/0! and #NAME?, which a spreadsheet saves for a formula that fails.
bool is_failed_formula(std::string_view cell) {
  return cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'));
}

// All but the first column, from the row `first` on. A table that is wide, or has an empty corner above
// names, may have a few faulty cells, which its reader will name.
bool holds_numbers(const Sample& sample, std::size_t first) {
  const bool may_have_faults =
      sample.width >= 5 || (first == 1 && sample.cell(0, 0).empty() && !sample.all_in(0, 1, is_numeric));
  for (std::size_t column = 1; column < sample.width; ++column) {
    std::size_t words = 0;
    for (std::size_t row = first; row < sample.rows.size(); ++row)
      words += is_text(sample.cell(row, column)) && !is_failed_formula(sample.cell(row, column)) ? 1U : 0U;
    if (words > 0 && (!may_have_faults || 2 * words + first >= sample.rows.size())) return false;
  }
  return true;
}

// A name, or a number from 0 up. A cost need not be either.
bool could_be_vertex(std::string_view cell) {
  const WholeNumber number = read_whole(cell);
  return number ? number.value >= 0 : number.fault == WholeNumber::Fault::too_large || is_text(cell);
}

bool could_be_edges(const Sample& sample, std::size_t first) {
  return sample.all_in(0, first, could_be_vertex) && sample.all_in(1, first, could_be_vertex);
}

bool is_cost_table_under_header(const Source& source, const Sample& sample, const Table& table) {
  if (!holds_numbers(sample, 1)) return false;
  const bool has_names = !sample.all_in(0, 1, is_numeric);
  const bool has_corner = !table.headings().front().empty();
  if (has_names && sample.has_repeats(0, 1)) return false;
  if (has_names && !has_corner) return true;
  const std::size_t rows = sample.count_rows(source) - 1;
  const bool is_narrow = sample.width <= 3 && rows > 0;
  if (is_narrow && has_names && rows > 2 * sample.width - 3) return false;
  if (is_narrow && !has_names &&
      (heads_an_index(sample.cell(0, 1)) || (table.has(left_role) && sample.has_repeats(0, 1))))
    return false;
  // A heading of one letter is as likely to be a task's name.
  const auto is_telling = [&](std::size_t role) {
    return table.heading_of(role).size() > 1 && table.places().of_role[role] != 0;
  };
  if ((table.has(left_role) && table.has(right_role)) ||
      (sample.width <= 5 && (is_telling(right_role) || is_telling(weight_role) || is_telling(cost_role))))
    return false;
  return has_names || rows == table.headings().size() ||
         (rows + 1 == table.headings().size() && !sample.has_repeats(0, 1)) ||
         (!has_corner && sample.width > 4);
}

bool is_bare_matrix(const Source& source, const Sample& sample) {
  if (sample.width < 2 || !holds_numbers(sample, 0)) return false;
  const bool has_names = !sample.all_in(0, 0, is_numeric);
  if (has_names && sample.has_repeats(0, 0)) return false;
  const std::size_t rows = sample.count_rows(source);
  if (has_names && heads_the_rows(sample.cell(0, 0)) && rows > 1) return true;
  if (sample.width <= 3) return !could_be_edges(sample, 0) && rows + (has_names ? 1 : 0) == sample.width;
  // Many more rows than columns are rather edges with further values.
  return rows <= 2 * sample.width;
}

// They would pass for names, and so mislead every guess.
void refuse_formatted_costs(const Source& source, const Sample& sample) {
  for (const Sample::Row& row : std::span(sample.rows).subspan(1)) {
    for (const std::string& cell : std::span(row).subspan(std::min<std::size_t>(1, row.size()))) {
      const auto has = [&](std::string_view part) { return cell.find(part) != std::string::npos; };
      const bool is_formatted =
          std::ranges::any_of(std::array{"$", "€", "£", "¥"}, has) || (has(",") && has("."));
      if (is_formatted && std::ranges::any_of(cell, is_digit) &&
          std::ranges::none_of(cell, [](unsigned char c) { return c < 0x80 && std::isalpha(c) != 0; }))
        source.fail(std::min(source.text().find(cell, sample.start), source.text().size()),
                    fmt::format("cost {} is not a plain number; save the costs without currency signs and "
                                "separators of thousands",
                                in_quotes(cell)));
    }
  }
}

GraphFile read_by_shape(const Source& source, const Sample& sample, const GraphRequest& request) {
  if (find_row_colours(sample, request)) return read_cost_table(source, sample, request);
  const bool has_header = Table::has_header(sample, edge_roles(), request->columns);
  if (!request->columns.empty() || ListComments::of(sample).says_anything() || has_arrows(sample))
    return has_header ? read_edge_table(source, sample, request) : read_edge_list(source, sample, request);
  for (const auto read : {read_sized_edges, read_sized_matrix}) {
    if (std::optional<GraphFile> file = read(source, sample, request)) return std::move(*file);
  }
  if (sample.width < 2)
    source.fail(sample.start,
                "this is not a graph in a known format; expected a table of edges or of costs, a list of "
                "edges, Matrix Market or DIMACS");
  const auto is_truth_value = [](std::string_view cell) {
    return is_one_of(cell, {"true", "false", "yes", "no"});
  };
  if (sample.rows.size() > 1 && sample.all_in(1, 1, is_truth_value) &&
      sample.all_in(sample.width - 1, 1, is_truth_value))
    source.fail(sample.start,
                "the cells say true or false; write 1 for an edge, and leave the other cells empty");
  const Table table = Table::of_sample(source, sample, edge_roles(), {}, has_header);
  if (has_header)
    return is_cost_table_under_header(source, sample, table) ? read_cost_table(source, sample, request)
                                                             : read_edge_table(source, sample, request);
  return table.headings().empty() && is_bare_matrix(source, sample) ? read_cost_table(source, sample, request)
                                                                    : read_edge_list(source, sample, request);
}

GraphFile read_as_told(const Source& source, const Sample& sample, const GraphRequest& request) {
  const std::string& format = request->format;
  if (format == "table") return read_edge_table(source, sample, request);
  if (format == "edges") return read_edge_list(source, sample, request);
  std::optional<GraphFile> file = format == "matrix" ? read_sized_matrix(source, sample, request)
                                                     : read_sized_edges(source, sample, request);
  if (file) return std::move(*file);
  if (format == "matrix") return read_cost_table(source, sample, request);
  source.fail(sample.start, "the first line must have the numbers of vertices and of edges", Setting::format);
}

GraphFile read_any(const Source& source, const GraphRequest& request) {
  const std::string& format = request->format;
  const auto may_be = [&](std::string_view name) { return format.empty() || format == name; };
  std::optional<GraphFile> file;
  if (may_be("matrix-market")) file = read_matrix_market(source, request);
  if (!file && may_be("table")) file = read_edge_table(source, request);
  if (!file && may_be("dimacs")) file = read_dimacs(source, request);
  if (file) return std::move(*file);
  if (format == "matrix-market")
    source.fail(0, "the file does not begin with a %%MatrixMarket banner", Setting::format);
  if (format == "dimacs")
    source.fail(0, R"(the file does not begin with a line "p asn" or "p edge")", Setting::format);

  refuse_foreign_graph(source);
  const Sample sample = Sample::of(source);
  if (sample.rows.empty())
    sample.reader(source).next(source)
        ? source.fail(sample.start, "the line is too long for a row of a table")
        : source.fail("the file has only comments; is it cut short?");
  if (sample.title)
    source.warn(*sample.title, "this line does not fit the rows under it, and is taken as a title");
  if (request.meaning() == EdgeValues::Meaning::parts) refuse_formatted_costs(source, sample);
  try {
    return format.empty() ? read_by_shape(source, sample, request) : read_as_told(source, sample, request);
  } catch (const ReadError&) {
    if (may_be("matrix")) refuse_words_among_costs(source, sample, request);
    throw;
  }
}

}  // namespace

EdgeValues::Meaning GraphRequest::meaning() const {
  using Meaning = EdgeValues::Meaning;
  return options_->values == ReadOptions::Values::weights   ? Meaning::weight
         : options_->values == ReadOptions::Values::colours ? Meaning::colour
         : options_->values == ReadOptions::Values::parts   ? Meaning::parts
                                                            : Meaning::none;
}

void GraphRequest::note_guess(const Source& source, const std::string& reading, Setting setting) const {
  if (options_->format.empty()) source.note_guess("read as " + reading, setting);
}

GraphFile read_graph(const Source& source, const GraphRequest& request) {
  if (request->scale < 1) throw InvalidInput("the scale must be at least 1");
  check_format(request->format, {"matrix-market", "dimacs", "table", "edges", "sized-edges", "matrix"});
  check_roles(edge_roles(), request->columns);
  const bool chooses_row_colours =
      request->format == "matrix" && request->columns.size() == 1 && request->columns.contains("colour");
  if (!request->columns.empty() && !chooses_row_colours &&
      !is_one_of(request->format, {"", "table", "edges"}))
    source.fail("columns can be chosen only in a table or a list of edges", Setting::columns);
  if (trimmed(source.text()).empty()) source.fail("the file is empty");
  try {
    return read_any(source, request);
  } catch (const ReadError&) {
    throw;
  } catch (const InvalidInput& invalid) {
    source.fail(invalid.what());
  }
}

}  // namespace pinmatch::io
