#include "io/readers/matrix_cells.hpp"

#include <fmt/format.h>

#include <utility>

#include "io/base/numbers.hpp"
#include "io/readers/look_alikes.hpp"

namespace pinmatch::io {
namespace {

Multigraph empty_graph(const Source& source, const GraphRequest& request, std::int64_t rows,
                       std::int64_t columns) {
  if (rows > Multigraph::max_edges || columns > Multigraph::max_edges ||
      rows * columns > Multigraph::max_edges)
    source.fail(
        fmt::format("the matrix has more than {} entries, which is the limit", Multigraph::max_edges));
  if (rows == 0 || columns == 0) source.fail("the matrix has no entries; is the file cut short?");
  if (!request.is_general()) return Multigraph::bipartite(rows, columns);
  if (rows != columns)
    source.fail(fmt::format("a general graph needs a square matrix, but this one has {} rows and {} columns",
                            rows, columns),
                Setting::sides);
  return Multigraph::general(rows);
}

}  // namespace

MatrixCells::MatrixCells(const Source& source, const GraphRequest& request, std::int64_t rows,
                         std::int64_t columns)
    : source_(&source),
      request_(&request),
      rows_(rows),
      columns_(columns),
      graph_(empty_graph(source, request, rows, columns)),
      values_(request.values()) {}

void MatrixCells::add(std::size_t position, std::string_view cell,
                      std::optional<std::string_view> row_colour) {
  if (has_zeros_and_ones_only_) {
    const WholeNumber number = read_whole(cell);
    has_zeros_and_ones_only_ = number && (number.value == 0 || number.value == 1);
    has_zero_ = has_zero_ || number.value == 0;
  }
  if (request_->is_general()) {
    add_symmetric(position, cell);
  } else if (!EdgeValues::forbids(cell)) {
    graph_.add_edge(row_, column_,
                    row_colour ? values_.read_cell(*source_, position, cell, *row_colour)
                               : values_.read_cell(*source_, position, cell));
  }
  if (++column_ < columns_) return;
  column_ = 0;
  ++row_;
}

// One triangle may be left empty.
void MatrixCells::add_symmetric(std::size_t position, std::string_view cell) {
  cells_.add(column_ > row_ ? cell : std::string_view());
  if (column_ >= row_) return;
  const std::string_view mirror = cells_[column_ * columns_ + row_];
  if (!is_missing(cell) && !is_missing(mirror) && !(is_infinity(cell) && is_infinity(mirror)) &&
      number_key(cell) != number_key(mirror)) {
    source_->fail(position,
                  fmt::format("a general graph needs a symmetric matrix, but row {0}, column {1} differs "
                              "from row {1}, column {0}",
                              row_ + 1, column_ + 1),
                  Setting::sides);
  }
  if (is_missing(cell)) cell = mirror;
  if (!EdgeValues::forbids(cell)) graph_.add_edge(column_, row_, values_.read_cell(*source_, position, cell));
}

GraphFile MatrixCells::finish(Names row_name, Names column_name) && {
  if (has_zero_ && has_zeros_and_ones_only_)
    source_->warn(0,
                  "all entries are 0 or 1, and each 0 is an edge too; for a pair that is no edge, leave its "
                  "cell empty or write inf");
  const auto label = [rows = rows_, of_rows = std::move(row_name),
                      of_columns = std::move(column_name)](std::int64_t vertex) {
    const Names& name = vertex < rows ? of_rows : of_columns;
    const std::int64_t index = vertex < rows ? vertex : vertex - rows;
    return name ? name(index) : Label::of(index + 1);
  };
  return labelled(std::move(graph_), std::move(values_), label);
}

}  // namespace pinmatch::io
