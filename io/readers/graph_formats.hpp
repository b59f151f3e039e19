// The readers of the formats for graphs. Each gives tables, and knows no question.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/readers/sample.hpp"
#include "io/readers/source.hpp"
#include "io/readers/table.hpp"
#include "io/readers/tables.hpp"

namespace pinmatch::io {

using Sides = ReadOptions::Sides;

inline bool is_general(Sides sides, bool by_format = false) {
  return sides == Sides::by_format ? by_format : sides == Sides::general;
}

// The formats that say what they are; nothing if the source is in another. If the user `is_told` the format,
// less is needed to recognize it.
std::optional<GraphTables> read_matrix_market(const Source& source, Sides sides);
std::optional<GraphTables> read_dimacs(const Source& source, Sides sides, bool is_told);

// Nothing if the rows do not begin with sizes that fit.
std::optional<GraphTables> read_sized_edges(const Source& source, const Sample& sample, Sides sides,
                                            bool is_told);
std::optional<GraphTables> read_sized_matrix(const Source& source, const Sample& sample, Sides sides,
                                             bool is_told);

// Where a table with an edge in each row has what. Vertices have any names, and exist by being in a row.
struct EdgeLayout {
  std::array<std::size_t, 2> ends{};
  std::vector<Column> columns{};  // the others, still without cells
  bool is_general = false;
  bool has_numbered_vertices = false;      // then 1 and 1.0 are one vertex
  bool has_attributes = false;             // the third cell is a dictionary, as networkx writes it
  std::string shared_name_warning{};       // if a name on both sides is to draw one
  std::array<std::int64_t, 2> vertices{};  // a side with fewer names gets vertices without edges
};

GraphTables read_edge_rows(const Source& source, Table& table, EdgeLayout layout);

// Where a table with a cell for each pair of a row and a column has what.
struct CostLayout {
  std::size_t header_rows = 0;
  std::vector<std::size_t> names{};         // the places of the parts of a row's name
  std::vector<std::size_t> costs{};         // the places of the columns that are vertices
  std::vector<std::string> column_names{};  // of those; empty if they have none
  std::vector<Column> left{};               // the other columns, still without cells
  std::vector<Column> right{};              // the header's further rows
  std::size_t rows = 0;                     // about so many

  // Whether the table's present row, which has this name, is a vertex. If not, it may fail or add to `right`.
  std::function<bool(const Table&, std::string_view, std::vector<Column>& right)> is_vertex{};
};

GraphTables read_cost_rows(const Source& source, Table& table, CostLayout layout, Sides sides);

// For the readers. The first fails at once on sizes past the limits. The second takes its cells, and makes a
// symmetric matrix a general graph if that is asked.
GraphTables begin_matrix(const Remarks& remarks, std::int64_t rows, std::int64_t columns);
void finish_matrix(const Remarks& remarks, GraphTables& tables, Sides sides);

// The same for a square matrix that lists its entries. It may have one triangle only.
void fold_entries(const Remarks& remarks, GraphTables& tables);

}  // namespace pinmatch::io
