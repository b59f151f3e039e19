// What the headings of a graph's tables mean, in files and in Python's frames alike.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers/headings.hpp"
#include "io/readers/tables.hpp"

namespace pinmatch::io {

enum EdgeRole : std::size_t { left_role, right_role, weight_role, cost_role, colour_role };

std::span<const Role> edge_roles();

// The columns other than the ends, with the roles that the places give them.
std::vector<Column> columns_of(const std::vector<std::string>& headings, std::size_t width,
                               const Places& places, const ChosenColumns& chosen);

// Whether the two ends have headings that say so. One letter is as likely to be a task's name.
bool heads_both_ends(const std::vector<std::string>& headings, const Places& places);

// Whether the left end's heading is of another kind of thing than the right's: "worker" is, and "from" is
// not.
bool names_two_sides(std::string_view left_heading);

enum class Heading {
  other,
  names,      // of the rows, as in the corner of a cost table: "worker", "name"
  thing,      // "zone", "machine": that, or else a task
  name_part,  // "surname"
  index,      // "id"
  remark,
  capacity,  // "supply", "slots"
  total,
  colour,    // "level", even above numbers
  group,     // "team", which is a colour above words and may be a task above numbers
  quantity,  // "hours"
  unit,      // the first cell of a row of units
};

Heading kind_of_heading(std::string_view heading);

// Why a row or a column of a cost table with this name cannot be a vertex; empty if it can be one, or if it
// has capacities that are all 1. `kind` is "row" or "column".
std::string why_no_vertex(std::string_view name, std::string_view kind, bool has_only_ones);

// Whether they are of one series, as T1 and T2 are, or a and b, or Mon and Tue.
bool are_alike(std::string_view first, std::string_view second);

// A number with a currency, a percent sign or groups of thousands, or the error of a formula, such as #REF!.
bool is_faulty_number(std::string_view cell);

// What people type into a cell for which they have no number, such as "x" and "tbd".
bool marks_no_number(std::string_view cell);

}  // namespace pinmatch::io
