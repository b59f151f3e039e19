// Which format a graph's file is in.
#include <algorithm>
#include <utility>

#include "io/base/words.hpp"
#include "io/question/layouts.hpp"
#include "io/question/ranges.hpp"
#include "io/readers/foreign.hpp"

namespace pinmatch::io {
namespace {

constexpr const char* no_columns = "columns can be chosen only in a table or a list of edges";

bool chooses_edge_columns(const ReadOptions& options) {
  return std::ranges::any_of(options.columns, [](const auto& choice) {
    return !is_one_of(choice.first, {"colour", "ignore"});
  });
}

GraphTables read_edges(const Source& source, const Sample& sample, const ReadOptions& options) {
  if (options.format == "edges" ||
      (options.format.empty() && !Table::has_header(sample, edge_roles(), options.columns)))
    return read_edge_list(source, sample, options);
  return read_edge_table(source, Table::of_sample(source, sample, edge_roles(), options.columns, true),
                         options);
}

void refuse_truth_values(const Source& source, const Sample& sample) {
  const auto is_truth_value = [](std::string_view cell) {
    return is_one_of(cell, {"true", "false", "yes", "no"});
  };
  if (sample.rows.size() > 1 && sample.width > 1 && sample.all_in(1, 1, is_truth_value) &&
      sample.all_in(sample.width - 1, 1, is_truth_value))
    source.fail(sample.start,
                "the cells say true or false; write 1 for an edge, and leave the other cells empty");
}

GraphTables read_rows(const Source& source, const Sample& sample, const ReadOptions& options,
                      bool is_matrix) {
  const std::string& format = options.format;
  if (format == "choices" || (format.empty() && !is_matrix && options.columns.empty())) {
    if (std::optional<GraphTables> choices = read_choices(source, sample, options))
      return std::move(*choices);
  }
  if (format == "table" || format == "edges" ||
      (format.empty() && !is_matrix && (chooses_edge_columns(options) || is_marked_as_list(sample))))
    return read_edges(source, sample, options);
  std::optional<GraphTables> tables;
  if (options.columns.empty() && !is_matrix && format != "matrix")
    tables = read_sized_edges(source, sample, options.sides, !format.empty());
  if (!tables && format == "sized-edges")
    source.fail(sample.start, "the first line must have the numbers of vertices and of edges",
                Setting::format);
  if (!tables && options.columns.empty() && !is_matrix)
    tables = read_sized_matrix(source, sample, options.sides, !format.empty());
  if (tables) return std::move(*tables);
  if (format.empty()) refuse_truth_values(source, sample);
  const Survey survey(source, sample, options);
  if (is_matrix || format == "matrix" || is_cost_table(source, survey))
    return read_cost_table(source, survey, options);
  // If the rows fail as edges for lack of a column, they may be a cost table after all.
  const bool could_be_costs = survey.costs.size() > 1 && options.columns.empty();
  try {
    tables = read_edges(source, sample, options);
  } catch (ReadError& error) {
    if (could_be_costs && error.diagnostic.setting == Setting::columns)
      error.diagnostic.setting = Setting::shape;
    throw;
  }
  if (could_be_costs) tables->setting_for_columns = Setting::shape;
  return std::move(*tables);
}

GraphTables read_any(const Source& source, const ReadOptions& options) {
  const bool is_matrix = options.row_names || options.column_names;
  const auto may_be = [&](std::string_view name) {
    return (options.format.empty() && !is_matrix) || options.format == name;
  };
  std::optional<GraphTables> tables;
  if (may_be("matrix-market")) tables = read_matrix_market(source, options.sides);
  if (!tables && may_be("table")) {
    if (std::optional<Table> table = Table::find(source, edge_roles(), options.columns))
      return read_edge_table(source, std::move(*table), options);
  }
  if (!tables && may_be("dimacs")) tables = read_dimacs(source, options.sides, !options.format.empty());
  if (tables && !options.columns.empty()) source.fail(no_columns, Setting::columns);
  if (tables) return std::move(*tables);
  if (options.format == "matrix-market")
    source.fail(0, "the file does not begin with a %%MatrixMarket banner", Setting::format);
  if (options.format == "dimacs")
    source.fail(0, R"(the file does not begin with a line "p asn" or "p edge")", Setting::format);

  refuse_foreign_graph(source);
  const Sample sample = Sample::of(source);
  if (sample.rows.empty())
    sample.reader(source).next(source)
        ? source.fail(sample.start, "the line is too long for a row of a table")
        : source.fail("the file has only comments; is it cut short?");
  if (sample.title)
    source.warn(*sample.title, "this line does not fit the rows under it, and is taken as a title");
  return read_rows(source, sample, options, is_matrix);
}

}  // namespace

GraphTables read_tables(const Source& source, const ReadOptions& options) {
  check_format(options.format,
               {"matrix-market", "dimacs", "table", "edges", "sized-edges", "matrix", "choices"});
  std::vector<Role> roles(edge_roles().begin(), edge_roles().end());
  roles.push_back({{"ignore"}, {}});
  check_roles(roles, options.columns);
  const bool is_matrix = options.format == "matrix" || options.row_names || options.column_names;
  if (is_matrix && !is_one_of(options.format, {"", "matrix"}))
    source.fail("only a cost table has a first row or column of names", Setting::format);
  if (is_matrix && chooses_edge_columns(options))
    source.fail("in a cost table, only the rows' colours and the columns to ignore can be chosen",
                Setting::columns);
  if (!options.columns.empty() && !is_one_of(options.format, {"", "table", "edges", "matrix"}))
    source.fail(no_columns, Setting::columns);
  if (trimmed(source.text()).empty()) source.fail("the file is empty");
  if (sides_of(options) == options.sides) return read_any(source, options);
  ReadOptions with_sides = options;
  with_sides.sides = sides_of(options);
  return read_any(source, with_sides);
}

}  // namespace pinmatch::io
