// Whether the first row or column of a table, which has numbers like the others, has names or costs.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pinmatch::io {

// Rows or columns. A cell without a number is NaN.
using NumberLines = std::vector<std::vector<double>>;

// What the cell before the line says: the heading of a first column, or the name of a first row.
enum class Corner {
  absent,  // the table has no such cells
  names,   // it is empty, or a word such as "id"
  thing,   // a word such as "zone" or "machine", which could also be a task's name
  alike,   // it is of one series with the other lines' cells
  unlike,  // those are a series, and it is not of that
  unknown,
};

Corner corner_of(std::string_view cell, const std::vector<std::string_view>& others);

struct FirstLine {
  NumberLines lines;  // the first ones; it is the first of all
  Corner corner;
  bool is_row;
  std::ptrdiff_t surplus;  // how many more lines the whole table has than each has cells
};

enum class LineReading { costs, names, either };

LineReading reading_of(const FirstLine& first);

// Whether the last line has the sums of the others.
bool ends_with_sums(const NumberLines& lines);

// Whether whole numbers are like those that vertices get: with few gaps, from a low number or from a high
// one.
bool look_like_ids(std::vector<double> numbers, double most_first = 1);

NumberLines transposed(const NumberLines& lines);

}  // namespace pinmatch::io
