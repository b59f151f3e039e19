// A graph from the cells of a full matrix, row by row: rows against columns, or a symmetric matrix as a
// general graph.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "io/readers/graph.hpp"
#include "io/readers/name_table.hpp"

namespace pinmatch::io {

class MatrixCells {
 public:
  // Fails at once on sizes past the limits.
  MatrixCells(const Source& source, const GraphRequest& request, std::int64_t rows, std::int64_t columns);

  bool is_full() const { return row_ == rows_; }
  void add(std::size_t position, std::string_view cell, std::optional<std::string_view> row_colour = {});

  // A name is a Label for each row or column, counted from 0. Without one they are numbered from 1.
  using Names = std::function<Label(std::int64_t)>;
  GraphFile finish(Names row_name = {}, Names column_name = {}) &&;

 private:
  void add_symmetric(std::size_t position, std::string_view cell);

  const Source* source_;
  const GraphRequest* request_;
  std::int64_t rows_;
  std::int64_t columns_;
  std::int64_t row_ = 0;
  std::int64_t column_ = 0;
  Multigraph graph_;
  EdgeValues values_;
  NameList cells_;  // for a general graph, to compare each with its mirror image
  bool has_zero_ = false;
  bool has_zeros_and_ones_only_ = true;
};

}  // namespace pinmatch::io
