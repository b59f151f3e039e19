// One routine serves both cases: with row i of a matrix as index 2i and column j as index 2j + 1 of a
// skew-symmetric one, the Pfaffian is the determinant. Rows are sparse and the first nonzero is the pivot,
// so memory stays near the envelope's.
#include "algebra/pivoting.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace pinmatch::algebra {
namespace {

struct Cell {
  std::uint32_t column;
  Residue value;
};
using Row = std::vector<Cell>;  // by column, without zeros

// Sums the cells of each column of a sorted row and leaves out zeros.
Row collapsed(const Field& field, const Row& cells) {
  Row row;
  for (std::size_t i = 0; i < cells.size();) {
    Cell sum{cells[i].column, 0};
    for (; i < cells.size() && cells[i].column == sum.column; ++i) {
      sum.value = field.add(sum.value, cells[i].value);
    }
    if (sum.value != 0) row.push_back(sum);
  }
  row.shrink_to_fit();
  return row;
}

bool by_column(const Cell& a, const Cell& b) { return a.column < b.column; }

void add_multiple(const Field& field, Row& row, Residue factor, const Row& other) {
  const auto own = static_cast<std::ptrdiff_t>(row.size());
  for (const Cell& cell : other) row.push_back({cell.column, field.multiply(factor, cell.value)});
  std::inplace_merge(row.begin(), row.begin() + own, row.end(), by_column);
  row = collapsed(field, row);
}

std::vector<Row> skew_rows(const Field& field, const MatrixFamily& family, std::span<const Residue> values) {
  const bool skew = family.envelope().symmetry() == Symmetry::skew;
  std::vector<Row> rows(family.envelope().size() * (skew ? 1 : 2));
  for (std::size_t i = 0; i < family.entries().size(); ++i) {
    const Entry& entry = family.entries()[i];
    const std::uint32_t u = skew ? entry.row : 2 * entry.row;
    const std::uint32_t v = skew ? entry.column : 2 * entry.column + 1;
    const Residue value = field.multiply(family.coefficients()[i], values[entry.term]);
    rows[u].push_back({v, value});
    rows[v].push_back({u, field.subtract(0, value)});
  }
  for (Row& row : rows) {
    std::sort(row.begin(), row.end(), by_column);
    row = collapsed(field, row);
  }
  return rows;
}

}  // namespace

Residue eliminate_with_pivoting(const Field& field, const MatrixFamily& family,
                                std::span<const Residue> term_values, PollCallback poll) {
  std::vector<Row> rows = skew_rows(field, family, term_values);
  std::vector<bool> eliminated(rows.size());
  Residue pfaffian = 1;
  for (std::uint32_t u = 0; u < rows.size(); ++u) {
    if (eliminated[u]) continue;
    if (rows[u].empty()) return 0;
    const auto [v, pivot] = rows[u].front();
    const Row row_u = std::exchange(rows[u], {});
    const Row row_v = std::exchange(rows[v], {});
    eliminated[v] = true;
    // Moving v next to u passes the live indices between them.
    const bool odd = std::count(eliminated.begin() + u + 1, eliminated.begin() + v, false) % 2 == 1;
    pfaffian = field.multiply(pfaffian, odd ? field.subtract(0, pivot) : pivot);

    // Clears column `own` of the other rows, whose entries there mirror `own_row`.
    const auto clear = [&](const Row& own_row, std::uint32_t partner, const Row& partner_row, Residue scale) {
      for (const Cell& cell : own_row) {
        if (cell.column == partner) continue;
        add_multiple(field, rows[cell.column], field.multiply(cell.value, scale), partner_row);
        poll.call(poll.context, 0);
      }
    };
    const Residue reciprocal = field.inverse(pivot);
    clear(row_u, v, row_v, field.subtract(0, reciprocal));
    clear(row_v, u, row_u, reciprocal);
  }
  return pfaffian;
}

}  // namespace pinmatch::algebra
