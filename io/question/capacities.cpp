#include "io/question/capacities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <utility>

#include "io/question/ranges.hpp"
#include "io/question/vertex_table.hpp"
#include "io/readers/labels.hpp"
#include "io/readers/look_alikes.hpp"
#include "io/readers/rows.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::io {
namespace {

// A column's cell for each vertex of a side, or for each edge, and where those stand.
struct Values {
  std::string heading;
  std::vector<std::string_view> cells;
  const Remarks* remarks;
  std::function<std::int64_t(std::size_t)> line_of;
  char delimiter;

  [[noreturn]] void fail(std::size_t place, const std::string& message) const {
    remarks->fail_on(line_of(place), message);
  }

  // Valid until the buffer changes.
  std::string_view number(std::size_t place, std::string& buffer) const {
    const std::optional<std::string_view> text =
        delimiter == '\0' ? cells[place] : with_decimal_point(cells[place], delimiter, buffer);
    if (!text) fail(place, could_be_thousands(cells[place]));
    return *text;
  }
};

using NameOf = std::function<std::string(std::size_t)>;

std::vector<std::string_view> cells_of(const Column& column, std::size_t count) {
  std::vector<std::string_view> cells(count);
  const char* next = column.cells.data();
  for (std::string_view& cell : cells) cell = Cells::take(next);
  return cells;
}

// One with this very heading comes first.
const Column* find_column(const std::vector<Column>& columns, const std::string& name, const Remarks& remarks,
                          std::int64_t line) {
  const bool has_exact = std::ranges::count(columns, name, &Column::heading) > 0;
  const Column* found = nullptr;
  for (const Column& column : columns) {
    if (has_exact ? column.heading != name : !is_called(column.heading, name)) continue;
    if (found != nullptr && found->place != column.place)
      remarks.fail_on(line, fmt::format("two columns are called {}; rename one", in_quotes(name)));
    found = &column;
  }
  return found;
}

std::optional<std::int64_t> read_end(const Values& values, std::size_t place, bool is_upper,
                                     const NameOf& name_of) {
  std::string buffer;
  const std::string_view text = values.number(place, buffer);
  const WholeNumber number = read_whole(text);
  if (number && number.value >= 0) return number.value;
  if (is_upper && is_infinity(text) && !text.starts_with('-')) return std::nullopt;
  const std::string subject = fmt::format("the {} of {}", in_quotes(values.heading), name_of(place));
  if (is_missing(text) || text == Column::absent)
    values.fail(place, subject + " is missing; write a number" + (is_upper ? ", or inf for no limit" : ""));
  values.fail(place,
              fmt::format("{} is {}, but a capacity {}", subject, in_quotes(text),
                          number.fault == WholeNumber::Fault::too_large ? "must fit in 64 bits"
                                                                        : "is a whole number of 0 or more"));
}

// `find` gives a column's values. Only the vertices' upper ends have to have a total of 64 bits.
std::vector<Range> read_ranges(const std::string& text, std::size_t count, bool is_of_vertices,
                               const std::function<Values(const std::string&)>& find, const NameOf& name_of) {
  if (text.empty()) return {};
  const RangeText typed = RangeText::of(text, "a capacity");
  const Range fixed{typed.ends[0].number, typed.ends[1].number};
  if (!typed.has_columns() || count == 0) return {fixed};
  std::array<std::optional<Values>, 2> columns;
  for (const std::size_t end : {0U, 1U}) {
    if (!typed.ends[end].column.empty()) columns[end] = find(typed.ends[end].column);
  }
  const Values& any = columns[1] ? *columns[1] : *columns[0];
  std::vector<Range> ranges(count, fixed);
  Integer total = 0;
  for (std::size_t place = 0; place < count; ++place) {
    Range& range = ranges[place];
    if (columns[0]) range.least = read_end(*columns[0], place, false, name_of);
    if (columns[1]) range.most = read_end(*columns[1], place, true, name_of);
    if (range.most && range.least > range.most)
      any.fail(place, fmt::format("the lower end of {}, {}, is above its upper end, {}", name_of(place),
                                  *range.least, *range.most));
    total += is_of_vertices ? range.most.value_or(range.least.value_or(0)) : range.least.value_or(0);
    if (total > INT64_MAX)
      any.fail(place, fmt::format("with that of {}, the capacities add up to more than {}, which is the "
                                  "limit; write inf for no limit",
                                  name_of(place), INT64_MAX));
  }
  return ranges;
}

// The columns of the table that the edges were read from.
class EdgeColumns {
 public:
  EdgeColumns(const GraphFile& file, const ReadOptions& options)
      : labels_(file.labels), edges_(file.graph.edges().size()), remarks_(tables().name, options.warn) {}

  const GraphTables& tables() const {
    static const GraphTables none;
    return labels_->tables ? *labels_->tables : none;
  }
  const Remarks& remarks() const { return remarks_; }
  std::int64_t line_of(std::size_t edge) const { return tables().lines.of(labels_->entry_of(edge)); }

  std::optional<Values> find(const std::string& name) const {
    const Column* column = find_column(tables().edges, name, remarks_, tables().header_line);
    if (column == nullptr) return std::nullopt;
    std::vector<std::string_view> cells = cells_of(*column, tables().entries);
    for (std::size_t edge = 0; edge < edges_; ++edge) cells[edge] = cells[labels_->entry_of(edge)];
    cells.resize(edges_);
    return Values{column->heading, std::move(cells), &remarks_,
                  [this](std::size_t edge) { return line_of(edge); }, tables().delimiter};
  }

 private:
  std::shared_ptr<const detail::GraphLabels> labels_;
  std::size_t edges_;
  Remarks remarks_;
};

// One side of a bipartite graph, or all vertices of a general one.
class Side {
 public:
  Side(const GraphFile& file, const EdgeColumns& edges, std::size_t index, const std::optional<Input>& table,
       const ReadOptions& options)
      : graph_(&file.graph), edges_(&edges), index_(index) {
    const std::int64_t first = index == 0 ? 0 : graph_->left_vertices();
    const std::int64_t end =
        index == 0 && graph_->is_bipartite() ? graph_->left_vertices() : graph_->vertices();
    for (std::int64_t vertex = first; vertex < end; ++vertex) labels_.push_back(vertex_label(file, vertex));
    in_edges_ = labels_.size();
    if (table) join_table(*table, options);
  }

  std::vector<Label>& labels() { return labels_; }
  std::string name_of(std::size_t vertex) const { return in_quotes(labels_[vertex].text); }

  std::vector<Range> ranges(const std::string& text) const {
    return read_ranges(
        text, labels_.size(), true,
        [&](const std::string& name) {
          std::optional<Values> values = find(name);
          if (!values) refuse_column(name);
          return std::move(*values);
        },
        [&](std::size_t vertex) { return name_of(vertex); });
  }

  // Nothing if it has no such column.
  std::optional<Values> find(const std::string& name, bool may_be_of_edges = true) const {
    if (const Column* column =
            table_ ? find_column(table_->columns, name, table_->remarks, table_->header_line) : nullptr) {
      const std::vector<std::string_view> by_row = cells_of(*column, table_->names.size());
      Values values{column->heading,
                    {},
                    &table_->remarks,
                    [this](std::size_t vertex) { return table_->lines[rows_[vertex]]; },
                    table_->delimiter};
      for (const std::size_t row : rows_) values.cells.push_back(by_row[row]);
      return values;
    }
    const GraphTables& tables = edges_->tables();
    if (const Column* column = find_column(index_ == 0 ? tables.left : tables.right, name, edges_->remarks(),
                                           tables.header_line)) {
      Values values{
          column->heading, cells_of(*column, in_edges_), &edges_->remarks(),
          [this, column](std::size_t vertex) { return column->line != 0 ? column->line : line_of(vertex); },
          tables.delimiter};
      values.cells.resize(labels_.size());
      return values;
    }
    std::optional<Values> of_edges =
        may_be_of_edges && graph_->is_bipartite() ? edges_->find(name) : std::nullopt;
    return of_edges ? std::optional(by_vertex(*of_edges)) : std::nullopt;
  }

  [[noreturn]] void refuse_column(const std::string& name) const {
    const std::string lack = fmt::format("the {}vertices have no column {}",
                                         !graph_->is_bipartite() ? ""
                                         : index_ == 0           ? "left "
                                                                 : "right ",
                                         in_quotes(name));
    if (table_)
      table_->remarks.fail_on(
          table_->header_line,
          lack + (table_->headings.empty() ? "; the table has no header"
                                           : "; the table has " + quoted_list(table_->headings)));
    edges_->remarks().fail(lack + "; give a table of them that has it", Setting::vertices);
  }

 private:
  std::size_t end_of(std::size_t edge) const {
    return static_cast<std::size_t>(index_ == 0 ? graph_->edges()[edge].u : graph_->edges()[edge].v);
  }

  // Of its first edge.
  std::int64_t line_of(std::size_t vertex) const {
    const GraphTables& tables = edges_->tables();
    if (tables.is_dense && vertex < in_edges_)
      return index_ == 0 ? tables.lines.of(vertex * static_cast<std::size_t>(tables.vertices[1]))
                         : tables.header_line;
    for (std::size_t edge = 0; edge < graph_->edges().size(); ++edge) {
      if (end_of(edge) == vertex ||
          (!graph_->is_bipartite() && std::cmp_equal(graph_->edges()[edge].v, vertex)))
        return edges_->line_of(edge);
    }
    return 0;
  }

  // A sheet may give a vertex's number in its first row alone.
  Values by_vertex(const Values& of_edges) const {
    Values values{of_edges.heading, std::vector<std::string_view>(labels_.size()), of_edges.remarks,
                  [this](std::size_t vertex) { return line_of(vertex); }, of_edges.delimiter};
    for (std::size_t edge = 0; edge < of_edges.cells.size(); ++edge) {
      std::string_view& own = values.cells[end_of(edge)];
      const std::string_view cell = of_edges.cells[edge];
      if (own.empty()) own = cell;
      if (!cell.empty() && cell != own && number_key(cell) != number_key(own))
        of_edges.fail(
            edge, fmt::format("the {} of {} is {} here, but {} in an earlier row", in_quotes(values.heading),
                              name_of(end_of(edge)), in_quotes(cell), in_quotes(own)));
    }
    return values;
  }

  void join_table(const Input& input, const ReadOptions& options) {
    constexpr std::size_t no_row = SIZE_MAX;
    std::unordered_map<std::string, std::size_t> numbers;
    for (std::size_t vertex = 0; vertex < labels_.size(); ++vertex)
      numbers.emplace(labels_[vertex].text, vertex);
    // Where the edges have numbers for names, 7 and 7.0 are one vertex.
    const bool are_numbers = !labels_.empty() && std::ranges::all_of(labels_, [](const Label& label) {
      return is_plain_number(label.text);
    });
    const auto key_of = [&](std::string_view name) {
      return are_numbers ? number_key(name) : std::string(name);
    };
    const std::vector<std::string>& ends = edges_->tables().end_headings;
    const VertexTable& table = table_.emplace(read_vertex_table(
        input, options, [&](std::string_view name) { return numbers.contains(key_of(name)); },
        ends.empty() ? "" : ends[index_]));
    rows_.assign(labels_.size(), no_row);
    for (std::size_t row = 0; row < table.names.size(); ++row) {
      const auto [number, is_new] = numbers.try_emplace(key_of(table.names[row]), labels_.size());
      if (is_new)
        labels_.push_back(
            {number->first, are_numbers && labels_.front().is_number && is_plain_number(number->first)});
      rows_.resize(labels_.size(), no_row);
      if (const std::size_t earlier = std::exchange(rows_[number->second], row); earlier != no_row)
        table.remarks.fail_on(table.lines[row],
                              fmt::format("{} is listed twice; it is on line {} too",
                                          in_quotes(table.names[row]), table.lines[earlier]));
    }
    const auto vertex = static_cast<std::size_t>(std::ranges::find(rows_, no_row) - rows_.begin());
    if (vertex == rows_.size()) return;
    const auto alike = std::ranges::find(table.names, loose_key(labels_[vertex].text), loose_key);
    edges_->remarks().fail_on(
        line_of(vertex),
        fmt::format("{} is missing from {}; {}", name_of(vertex), table.remarks.name(),
                    alike == table.names.end() ? "add a row for it there"
                                               : "that has " + in_quotes(*alike) + ", so spell them alike"));
  }

  const Multigraph* graph_;
  const EdgeColumns* edges_;
  std::size_t index_;
  std::vector<Label> labels_;
  std::size_t in_edges_ = 0;  // so many of those come from the edges' file
  std::optional<VertexTable> table_;
  std::vector<std::size_t> rows_;  // of each vertex in that table
};

// A side without the column pays nothing.
std::vector<double> unmatched_costs(const std::string& text, std::span<Side> sides) {
  if (text.empty()) return {};
  if (const std::optional<double> cost = unmatched_cost_of(text, "the cost of an unmatched vertex"))
    return {*cost};
  std::vector<double> costs;
  bool is_found = false;
  for (Side& side : sides) {
    const std::optional<Values> values = side.find(text, false);
    is_found = is_found || values;
    for (std::size_t vertex = 0; vertex < side.labels().size(); ++vertex) {
      std::string buffer;
      const std::string_view cell = values ? values->number(vertex, buffer) : "0";
      const std::optional<DecimalNumber> number = read_decimal(cell);
      if (!number || number->exponent > 280)
        values->fail(
            vertex, fmt::format("the {} of {} is {}, but the cost of leaving a vertex out is a finite number",
                                in_quotes(values->heading), side.name_of(vertex), in_quotes(cell)));
      costs.push_back(unmatched_cost_of(cell, {}).value());
    }
  }
  if (!is_found) sides.front().refuse_column(text);
  return costs;
}

void check_sides(const Multigraph& graph, const ReadOptions::Capacities& given, const Remarks& remarks) {
  if (graph.is_bipartite() && (given.vertices || !given.per_vertex.empty()))
    remarks.fail(
        "the graph is bipartite, so its tables of vertices and its capacities are for the left and the right",
        Setting::sides);
  if (!graph.is_bipartite() &&
      (given.left || given.right || !given.per_left.empty() || !given.per_right.empty()))
    remarks.fail(
        "the graph is general, so it has no left and right; its table and its capacities are for all "
        "vertices",
        Setting::sides);
}

}  // namespace

void bind_capacities(GraphFile& file, const ReadOptions& options) {
  const ReadOptions::Capacities& given = options.capacities;
  const EdgeColumns edges(file, options);
  check_sides(file.graph, given, edges.remarks());
  const bool is_bipartite = file.graph.is_bipartite();
  std::vector<Side> sides;
  sides.reserve(2);
  sides.emplace_back(file, edges, 0, is_bipartite ? given.left : given.vertices, options);
  if (is_bipartite) sides.emplace_back(file, edges, 1, given.right, options);

  Capacities& capacities = file.capacities;
  (is_bipartite ? capacities.per_left : capacities.per_vertex) =
      sides.front().ranges(is_bipartite ? given.per_left : given.per_vertex);
  if (is_bipartite) capacities.per_right = sides.back().ranges(given.per_right);
  capacities.per_edge = read_ranges(
      given.per_edge, file.graph.edges().size(), false,
      [&](const std::string& name) {
        std::optional<Values> values = edges.find(name);
        if (!values)
          edges.remarks().fail_on(edges.tables().header_line,
                                  "the edges have no column " + in_quotes(name) +
                                      (edges.tables().headings.empty() || edges.tables().is_dense
                                           ? ""
                                           : "; they have " + quoted_list(edges.tables().headings)));
        return std::move(*values);
      },
      [](std::size_t /*edge*/) { return std::string("this edge"); });
  capacities.unmatched = unmatched_costs(given.unmatched, sides);

  const auto names = std::make_shared<std::vector<Label>>();
  for (Side& side : sides) names->insert(names->end(), side.labels().begin(), side.labels().end());
  const std::int64_t left = is_bipartite ? std::ssize(sides.front().labels()) : 0;
  detail::GraphAccess::widen(file.graph, is_bipartite ? Multigraph::bipartite(left, std::ssize(*names) - left)
                                                      : Multigraph::general(std::ssize(*names)));
  auto labels = std::make_shared<detail::GraphLabels>(*file.labels);
  labels->vertices = std::ssize(*names);
  labels->vertex = [names](std::int64_t vertex) { return (*names)[static_cast<std::size_t>(vertex)]; };
  file.labels = std::move(labels);
  capacities.vertex_name = vertex_namer(file);
}

// A bare number would not say which side it is on.
std::function<std::string(std::int64_t)> vertex_namer(const GraphFile& file) {
  if (!file.labels) return {};
  return [labels = file.labels, left = file.graph.left_vertices(),
          is_bipartite = file.graph.is_bipartite()](std::int64_t vertex) {
    return vertex_text(labels->vertex(vertex), !is_bipartite ? "vertex" : vertex < left ? "left" : "right");
  };
}

}  // namespace pinmatch::io
