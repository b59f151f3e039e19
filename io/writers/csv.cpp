#include "io/writers/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/readers/labels.hpp"
#include "io/readers/rows.hpp"

namespace pinmatch::io {
namespace {

std::string csv_cell(const Label& label) {
  if (label.is_number) return label.text;
  std::string text = label.text;
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string::npos &&
      std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos)
    text.insert(0, 1, '\'');
  // Where the comma is the decimal mark, a spreadsheet splits at semicolons.
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

// As the file has it. A number that a spreadsheet would take for one is no formula.
Label label_of(std::string_view cell, char delimiter) {
  std::string buffer;
  const std::optional<std::string_view> number =
      delimiter == '\0' ? cell : with_decimal_point(cell, delimiter, buffer);
  if (number && read_decimal(*number) &&
      (number->size() < 2 || number->front() != '0' || !is_digit((*number)[1])))
    return {std::string(*number), true};
  return {std::string(cell == Column::absent ? "" : cell), false};
}

// The ends, and then the other columns of the file in their order.
PairTable own_rows(const GraphFile& file, const Matching& matching) {
  const GraphTables& tables = *file.labels->tables;
  const std::array<std::string, 2> ends = end_headings(file);
  PairTable table{{ends[0], ends[1]}, std::vector<std::vector<Label>>(matching.size())};
  for (std::size_t place = 0; place < matching.size(); ++place)
    (table.rows[place] = edge_labels(file, matching[place])).resize(2);
  const auto add = [&](const Column& column, const std::string& heading, std::size_t count, auto index_of) {
    table.headings.push_back(heading);
    std::vector<const char*> cells(count);
    for (const char* next = column.cells.data(); const char*& cell : cells) cell = Cells::take(next).data();
    for (std::size_t place = 0; place < matching.size(); ++place)
      table.rows[place].push_back(label_of(cells[index_of(matching[place])], tables.delimiter));
  };
  for (auto column = tables.edges.begin(); column != tables.edges.end(); ++column) {
    if (column != tables.edges.begin() && column->place == std::prev(column)->place)
      continue;  // it has several roles
    const bool is_unheaded = column->heading.empty() || tables.is_dense;
    add(*column,
        !is_unheaded ? column->heading
        : column->role < Column::Role::none && tables.edges.size() == 1
            ? std::string(part_names(file).front())
            : fmt::format("column {}", column->place + 1),
        tables.entries, [&](std::size_t edge) { return file.labels->entry_of(edge); });
  }
  for (const Column& column : tables.left)
    add(column, column.heading, static_cast<std::size_t>(tables.vertices[0]),
        [&](std::size_t edge) { return static_cast<std::size_t>(file.graph.edges()[edge].u); });
  return table;
}

}  // namespace

PairTable pair_table(const GraphFile& file, const Matching& matching, problems::Amounts amounts,
                     bool has_amounts) {
  PairTable table;
  // A caller may have added edges of its own.
  const GraphTables* const tables = file.labels ? file.labels->tables.get() : nullptr;
  if (tables != nullptr &&
      file.graph.edges().size() ==
          (file.labels->entries.empty() ? tables->entries : file.labels->entries.size())) {
    table = own_rows(file, matching);
  } else {
    const std::array<std::string, 2> ends = end_headings(file);
    table.headings.assign(ends.begin(), ends.end());
    for (const std::string_view part : part_names(file)) table.headings.emplace_back(part);
    for (const std::size_t index : matching) table.rows.push_back(edge_labels(file, index));
  }
  if (!has_amounts && amounts.empty()) return table;
  table.headings.emplace_back(std::ranges::count(table.headings, "amount", lower_case) == 0 ? "amount"
                                                                                            : "amount used");
  for (std::size_t place = 0; place < matching.size(); ++place)
    table.rows[place].push_back(Label::of(problems::amount_at(amounts, place)));
  return table;
}

std::string csv_of(const PairTable& table) {
  std::string csv;
  for (const std::string& heading : table.headings)
    csv.append(&heading == table.headings.data() ? "" : ",").append(csv_cell({heading, false}));
  for (const std::vector<Label>& row : table.rows) {
    char separator = '\n';
    for (const Label& label : row) csv.append(1, std::exchange(separator, ',')).append(csv_cell(label));
  }
  return csv + '\n';
}

}  // namespace pinmatch::io
