// A matching as a table for a spreadsheet.
#pragma once

#include <string>
#include <vector>

#include "io/readers/tables.hpp"
#include "problems/given_costs.hpp"

namespace pinmatch::io {

struct PairTable {
  std::vector<std::string> headings;
  std::vector<std::vector<Label>> rows;
};

// A row for each edge: with the file's own headings and columns, if its labels have kept those.
PairTable pair_table(const GraphFile& file, const Matching& matching, problems::Amounts amounts = {},
                     bool has_amounts = false);

std::string csv_of(const PairTable& table);

}  // namespace pinmatch::io
