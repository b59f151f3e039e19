#include "engine/matching/relax/hermite.hpp"

#include <algorithm>
#include <utility>

namespace pinmatch::engine {
namespace {

// Both rows are 0 before the column `first`.
void subtract_multiple(std::vector<NTL::ZZ>& row, const NTL::ZZ& factor, const std::vector<NTL::ZZ>& other,
                       std::size_t first) {
  if (IsZero(factor) != 0) return;
  for (std::size_t column = first; column < row.size(); ++column) {
    if (IsZero(other[column]) == 0) MulSubFrom(row[column], factor, other[column]);
  }
}

}  // namespace

HermiteBasis::Row HermiteBasis::row_of(const Vector& vector) const {
  const auto dimension = static_cast<long>(rows_.size());
  problems::require_room_for_bits(dimension * (8 * bits_ + 128));
  Row row(vector.size());
  for (std::size_t column = 0; column < row.size(); ++column) {
    constexpr long low_bits = 62;  // what is left of a sum over a cycle fits in a long too
    const problems::Wide entry = vector[column];
    if (entry == static_cast<long>(entry)) {
      if (entry != 0) conv(row[column], static_cast<long>(entry));
    } else {
      row[column] = (NTL::ZZ(static_cast<long>(entry >> low_bits)) << low_bits) +
                    static_cast<long>(entry & ((1L << low_bits) - 1));
    }
  }
  return row;
}

void HermiteBasis::insert(const Vector& vector, ProgressPoll& poll) {
  Row row = row_of(vector);
  bool has_changed = false;
  NTL::ZZ quotient;
  for (std::size_t column = 0; column < row.size(); ++column) {
    Row& pivot = rows_[column];
    // Euclid's algorithm, on whole rows.
    while (!row.empty() && IsZero(row[column]) == 0) {
      if (!pivot.empty()) {
        div(quotient, row[column], pivot[column]);
        subtract_multiple(row, quotient, pivot, column);
        poll.step(row.size());
        if (IsZero(row[column]) != 0) break;
      }
      if (sign(row[column]) < 0) std::ranges::for_each(row, [](NTL::ZZ& entry) { negate(entry, entry); });
      std::swap(row, pivot);
      has_changed = true;
    }
  }
  if (has_changed) reduce_rows(poll);
}

// Keeps the entries above each pivot below it, without which they would grow exponentially.
void HermiteBasis::reduce_rows(ProgressPoll& poll) {
  NTL::ZZ quotient;
  for (std::size_t index = rows_.size(); index-- > 0;) {
    Row& row = rows_[index];
    for (std::size_t column = index + 1; column < row.size(); ++column) {
      if (IsZero(row[column]) != 0) continue;
      bits_ = std::max(bits_, NumBits(row[column]));
      if (rows_[column].empty()) continue;
      div(quotient, row[column], rows_[column][column]);
      subtract_multiple(row, quotient, rows_[column], column);
      poll.step(row.size());
    }
  }
}

std::optional<HermiteBasis::Congruence> HermiteBasis::separate(const Vector& vector) const {
  Row rest = row_of(vector);
  NTL::ZZ quotient;
  std::size_t column = 0;
  for (; column < rest.size(); ++column) {
    if (IsZero(rest[column]) != 0) continue;
    if (rows_[column].empty() || divide(quotient, rest[column], rows_[column][column]) == 0) break;
    subtract_multiple(rest, quotient, rows_[column], column);
  }
  if (column == rest.size()) return std::nullopt;

  // The factors end at that column, and are orthogonal to the rows before it. So they see only that column's
  // pivot of the lattice, and only that entry of what is left of the vector.
  Row factors = row_of(Vector(rows_.size()));
  factors[column] = 1;
  for (std::size_t index = column; index-- > 0;) {
    const Row& row = rows_[index];
    if (row.empty()) continue;
    NTL::ZZ product;
    for (std::size_t later = index + 1; later <= column; ++later)
      MulAddTo(product, row[later], factors[later]);
    const NTL::ZZ common = GCD(product, row[index]);
    if (const NTL::ZZ scale = row[index] / common; IsOne(scale) == 0) {
      for (NTL::ZZ& factor : factors) factor *= scale;
    }
    factors[index] = -product / common;
  }
  const NTL::ZZ modulus = rows_[column].empty() ? NTL::ZZ() : factors[column] * rows_[column][column];
  constexpr long most_bits = 62;
  if (NumBits(modulus) > most_bits) return Congruence{};
  Congruence congruence{{}, NTL::conv<long>(modulus)};
  for (NTL::ZZ& factor : factors) {
    if (congruence.modulus != 0) factor %= modulus;
    if (NumBits(factor) > most_bits) return Congruence{};
    congruence.factors.push_back(NTL::conv<long>(factor));
  }
  return congruence;
}

}  // namespace pinmatch::engine
