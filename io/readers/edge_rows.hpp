// A graph from a table with an edge in each row. Vertices have any names, and exist by being in a row.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "io/readers/graph.hpp"
#include "io/readers/name_table.hpp"
#include "io/readers/table.hpp"

namespace pinmatch::io {

enum EdgeRole : std::size_t { left_role, right_role, weight_role, cost_role, colour_role };

std::span<const Role> edge_roles();

// Whether the headings of the two ends are of two kinds of thing, as "worker" and "task" are, and "from" and
// "to" are not.
bool names_two_sides(const Table& table);

// Whether it is what the corner of a cost table says, above the names of its rows.
bool heads_the_rows(std::string_view cell);

class EdgeRows {
 public:
  struct Layout {
    bool is_general = false;
    bool has_numbered_vertices = false;  // then 1 and 1.0 are one vertex
    bool has_attributes = false;         // the weight's cell is a dictionary, as networkx writes it
  };

  // Reads all rows of the table, whose roles are those of edge_roles().
  EdgeRows(const Source& source, Table& table, const GraphRequest& request, Layout layout);

  std::int64_t rows() const { return std::ssize(is_edge_); }
  bool has_name_on_both_sides() const;

  // A side with fewer names than `least_vertices` gets vertices without edges. A general graph has only the
  // first.
  GraphFile finish(std::array<std::int64_t, 2> least_vertices = {}) &&;

 private:
  void add_vertex(const Table& table, std::size_t role);
  bool is_forbidden(const Table& table, std::string_view weight);

  // Nothing if the row is no edge.
  std::optional<std::int64_t> read_value(const Table& table);
  std::optional<std::int64_t> read_parts(const Table& table);
  std::optional<std::int64_t> read_attribute(const Table& table);

  const Source* source_;
  Layout layout_;
  EdgeValues values_;
  std::size_t number_role_;
  bool has_weights_ = false;
  bool takes_colours_ = false;
  bool has_warned_of_gap_ = false;
  bool has_warned_of_padding_ = false;
  std::array<NameTable, 2> names_;
  std::vector<bool> is_edge_;              // by row
  std::vector<std::int64_t> edge_values_;  // of the rows that are edges, if values have a meaning
};

}  // namespace pinmatch::io
