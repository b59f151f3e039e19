// What the formats with a cell for each row and column share.
#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "io/readers/graph_formats.hpp"
#include "io/readers/look_alikes.hpp"

namespace pinmatch::io {
namespace {

void warn_of_zeros(const Remarks& remarks, const GraphTables& tables) {
  const char* next = tables.edges.front().cells.data();
  bool has_zero = false;
  for (std::size_t entry = 0; entry < tables.entries; ++entry) {
    const WholeNumber number = read_whole(Cells::take(next));
    if (!number || (number.value != 0 && number.value != 1)) return;
    has_zero = has_zero || number.value == 0;
  }
  if (has_zero) remarks.warn_on(tables.lines.of(0), zeros_are_edges);
}

[[noreturn]] void refuse_asymmetry(const Remarks& remarks, std::int64_t line, std::int64_t row,
                                   std::int64_t column) {
  remarks.fail_on(
      line,
      fmt::format("a general graph needs a symmetric matrix, but row {0}, column {1} differs from "
                  "row {1}, column {0}",
                  row + 1, column + 1),
      Setting::sides);
}

std::string value_key(std::string_view cell) {
  std::string plain(cell);
  std::ranges::replace(plain, ',', '.');
  return is_infinity(cell) ? "inf" : number_key(plain);
}

// Each pair becomes one entry, where the lower triangle has it. Either of its cells may be left empty.
void fold_cells(const Remarks& remarks, GraphTables& tables) {
  const std::int64_t size = tables.vertices[0];
  const Cells cells = std::exchange(tables.edges.front().cells, {});
  const EntryLines lines = std::exchange(tables.lines, EntryLines(SIZE_MAX / 2));
  std::vector<const char*> mirrors;  // of each earlier row: its cell in the present row's column
  const char* next = cells.data();
  tables.entries = 0;
  tables.is_dense = false;
  tables.expect(static_cast<std::size_t>(size * (size - 1) / 2));
  for (std::int64_t row = 0; row < size; ++row) {
    const std::int64_t line = lines.of(static_cast<std::size_t>(row * size));
    tables.lines.note(tables.entries, line);
    for (std::int64_t column = 0; column < row; ++column) {
      const std::string_view cell = Cells::take(next);
      const std::string_view mirror = Cells::take(mirrors[static_cast<std::size_t>(column)]);
      if (cell != mirror && !is_missing(cell) && !is_missing(mirror) && value_key(cell) != value_key(mirror))
        refuse_asymmetry(remarks, line, row, column);
      tables.add_entry(column, row);
      tables.edges.front().cells.add(forbids(cell) && is_missing(cell) ? mirror : cell);
    }
    Cells::take(next);
    mirrors.push_back(next);
    for (std::int64_t column = row + 1; column < size; ++column) Cells::take(next);
  }
}

void make_general(const Remarks& remarks, GraphTables& tables) {
  if (tables.vertices[0] != tables.vertices[1])
    remarks.fail(fmt::format("a general graph needs a square matrix, but this one has {} rows and {} columns",
                             tables.vertices[0], tables.vertices[1]),
                 Setting::sides);
  tables.is_general = true;
}

}  // namespace

GraphTables begin_matrix(const Remarks& remarks, std::int64_t rows, std::int64_t columns) {
  if (rows > Multigraph::max_edges || columns > Multigraph::max_edges ||
      rows * columns > Multigraph::max_edges)
    remarks.fail(
        fmt::format("the matrix has more than {} entries, which is the limit", Multigraph::max_edges));
  if (rows == 0 || columns == 0) remarks.fail("the matrix has no entries; is the file cut short?");
  GraphTables tables = GraphTables::with_numbers(remarks.name(), false, {rows, columns});
  tables.is_dense = true;
  tables.lines = EntryLines(static_cast<std::size_t>(columns));
  return tables;
}

void finish_matrix(const Remarks& remarks, GraphTables& tables, Sides sides) {
  tables.entries = static_cast<std::size_t>(tables.vertices[0] * tables.vertices[1]);
  warn_of_zeros(remarks, tables);
  if (!is_general(sides)) return;
  make_general(remarks, tables);
  fold_cells(remarks, tables);
}

void fold_entries(const Remarks& remarks, GraphTables& tables) {
  make_general(remarks, tables);
  using Entry = std::tuple<std::int32_t, std::int32_t, std::string, std::size_t>;
  std::array<std::vector<Entry>, 2> triangles;  // the lower one, and the upper one's mirror image
  const char* next = tables.edges.front().cells.data();
  for (std::size_t entry = 0; entry < tables.entries; ++entry) {
    const std::string_view cell = Cells::take(next);
    const auto [column, row] = std::minmax(tables.ends[0][entry], tables.ends[1][entry]);
    if (row != column && !forbids(cell))
      triangles[row == tables.ends[0][entry] ? 0 : 1].emplace_back(row, column, value_key(cell), entry);
  }
  auto& [lower, upper] = triangles;
  if (lower.empty() || upper.empty()) return;
  for (std::vector<Entry>& triangle : triangles) std::ranges::sort(triangle);
  const auto [first, second] = std::ranges::mismatch(lower, upper, [](const Entry& one, const Entry& other) {
    return get<0>(one) == get<0>(other) && get<1>(one) == get<1>(other) && get<2>(one) == get<2>(other);
  });
  if (first != lower.end() || second != upper.end()) {
    const Entry& odd = first == lower.end() || (second != upper.end() && *second < *first) ? *second : *first;
    refuse_asymmetry(remarks, tables.lines.of(get<3>(odd)), get<0>(odd), get<1>(odd));
  }
  // As loops, the upper entries are no edges.
  for (const Entry& entry : upper) tables.ends[1][get<3>(entry)] = tables.ends[0][get<3>(entry)];
}

}  // namespace pinmatch::io
