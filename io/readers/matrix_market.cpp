// The Matrix Market exchange format (Boisvert, Pozo and Remington, NISTIR 5935). A banner names the layout,
// the field and the symmetry; then come comments, the sizes, and one entry a line. A symmetric matrix stores
// one triangle, a skew-symmetric one without its diagonal, and an array goes column by column.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/graph_formats.hpp"
#include "io/readers/look_alikes.hpp"
#include "io/readers/records.hpp"

namespace pinmatch::io {
namespace {

std::string negated(std::string_view number) {
  for (const std::string_view minus : {"-", "\xe2\x88\x92"}) {
    if (number.starts_with(minus)) return std::string(number.substr(minus.size()));
  }
  return "-" + std::string(number.substr(number.starts_with('+') ? 1 : 0));
}

class MatrixReader {
 public:
  // `records` is on the banner.
  MatrixReader(Records records, Sides sides) : records_(std::move(records)), general_(is_general(sides)) {
    read_banner();
    read_sizes();
  }

  GraphTables read() && {
    const Source& source = records_.source();
    tables_ = GraphTables::with_numbers(source.name(), general_ && is_mirrored_, {rows_, columns_});
    const std::size_t per_line = is_mirrored_ && !general_ ? 2 : 1;
    tables_.lines = EntryLines(per_line);
    tables_.expect(per_line * std::min(static_cast<std::size_t>(entries_), source.text().size() / 2));
    if (is_complex_)
      tables_.no_values = {
          source.name(), 1,
          "the entries are complex, so they are neither weights nor colours; ask for any perfect "
          "matching, or write a real matrix"};
    std::int64_t row = first_stored_row(0);
    std::int64_t column = 0;
    for (std::int64_t entry = 0; entry < entries_; ++entry) {
      if (!next_data()) {
        records_.fail(
            fmt::format("the file ends after {} of its {} entries; is it cut short?", entry, entries_));
      }
      if (is_array_) {
        records_.expect_size(is_complex_ ? 2 : 1, is_complex_ ? 2 : 1,
                             is_complex_ ? "real imaginary" : "value");
        if (row == rows_) row = first_stored_row(++column);
        add_entry(row++, column, 0);
      } else {
        read_coordinates();
      }
    }
    if (next_data())
      records_.fail(fmt::format("there are more entries than the {} that the sizes announce", entries_));
    // An array has every entry, and those on the diagonal of this kind are 0.
    for (std::int64_t index = 0; is_array_ && is_skew_ && index < rows_; ++index)
      add(index, index, is_complex_ ? "1" : "0");
    if (general_ && !is_mirrored_) fold_entries(source, tables_);
    return std::move(tables_);
  }

 private:
  std::string choice(std::size_t index, std::initializer_list<std::string_view> allowed) const {
    std::string word = lower_case(records_[index]);
    if (std::find(allowed.begin(), allowed.end(), word) == allowed.end()) {
      records_.fail(fmt::format("the banner has {} where it must have {}", in_quotes(records_[index]),
                                joined(allowed, " or ")));
    }
    return word;
  }

  void read_banner() {
    records_.expect_size(5, 5, "%%MatrixMarket matrix layout field symmetry");
    choice(1, {"matrix"});
    is_array_ = choice(2, {"coordinate", "array"}) == "array";
    const std::string field =
        choice(3, {"integer", "unsigned-integer", "real", "double", "complex", "pattern"});
    const std::string symmetry = choice(4, {"general", "symmetric", "skew-symmetric", "hermitian"});
    is_pattern_ = field == "pattern";
    is_integer_ = field.ends_with("integer");
    is_complex_ = field == "complex";
    is_mirrored_ = symmetry != "general";
    is_skew_ = symmetry == "skew-symmetric";
    if (is_pattern_ && (is_array_ || is_skew_))
      records_.fail("a pattern can be neither an array nor skew-symmetric");
    if (general_ && is_skew_) {
      records_.fail(fmt::format("a general graph needs a symmetric matrix, but this one is {}; it can be "
                                "read as rows against columns",
                                symmetry),
                    Setting::sides);
    }
  }

  void read_sizes() {
    if (!next_data()) records_.fail("the file ends before the line with the sizes");
    records_.expect_size(is_array_ ? 2 : 3, is_array_ ? 2 : 3,
                         is_array_ ? "rows columns" : "rows columns entries");
    rows_ = records_.whole(0, "the number of rows", 0, Multigraph::max_vertices);
    columns_ = records_.whole(1, "the number of columns", 0, Multigraph::max_vertices);
    if (is_mirrored_ && rows_ != columns_)
      records_.fail("a symmetric or skew-symmetric matrix must be square");
    if (!is_array_) {
      entries_ = records_.whole(2, "the number of entries", 0, Multigraph::max_edges);
    } else if (rows_ * columns_ > Multigraph::max_edges) {
      records_.fail(
          fmt::format("the array has more than {} entries, which is the limit", Multigraph::max_edges));
    } else {
      entries_ = is_mirrored_ ? rows_ * (rows_ + (is_skew_ ? -1 : 1)) / 2 : rows_ * columns_;
    }
  }

  bool next_data() {
    while (records_.next()) {
      if (!records_[0].starts_with('%')) return true;
    }
    return false;
  }

  std::int64_t first_stored_row(std::int64_t column) const {
    return is_mirrored_ ? column + (is_skew_ ? 1 : 0) : 0;
  }

  void read_coordinates() {
    if (is_pattern_ && records_.size() == 3) {
      if (!tables_.no_values) {
        records_.source().warn_on(records_.line(),
                                  "the banner says pattern, so the entries' values are not used");
        tables_.no_values = {
            records_.source().name(), records_.line(),
            "the banner says pattern, but the entry has a value; write integer or real in the "
            "banner, or remove the values"};
      }
    } else if (is_complex_) {
      records_.expect_size(4, 4, "row column real imaginary");
    } else {
      records_.expect_size(is_pattern_ ? 2 : 3, is_pattern_ ? 2 : 3,
                           is_pattern_ ? "row column" : "row column value");
    }
    const std::int64_t row = records_.whole(0, "row", 1, rows_) - 1;
    const std::int64_t column = records_.whole(1, "column", 1, columns_) - 1;
    if (is_skew_ && row == column) records_.fail("a skew-symmetric matrix stores no diagonal entries");
    // The format asks for the lower triangle. The upper one alone is as clear; both would count edges twice.
    has_lower_ = has_lower_ || row > column;
    has_upper_ = has_upper_ || row < column;
    if (is_mirrored_ && has_lower_ && has_upper_) {
      records_.fail(
          "there are entries on both sides of the diagonal; store one triangle, or declare the matrix "
          "general");
    }
    add_entry(row, column, 2);
  }

  // The value is the word at `place`. A complex entry is an edge of weight 1.
  void add_entry(std::int64_t row, std::int64_t column, std::size_t place) {
    records_.warn_if_cut_off();
    const bool is_plain = is_pattern_ || (!is_complex_ && is_plain_number(records_[place]));
    for (std::size_t part = place; !is_plain && part < records_.size(); ++part) records_.expect_number(part);
    const std::string_view text =
        is_pattern_ || (is_complex_ && !is_infinity(records_[place])) ? "1" : records_[place];
    if (!is_plain && is_integer_ && read_whole(text).fault == WholeNumber::Fault::not_whole)
      records_.fail(fmt::format("{} is not whole, but the banner says integer", in_quotes(text)));
    tables_.lines.note(tables_.entries, records_.line());
    add(row, column, text);
    if (is_mirrored_ && !general_ && row != column)
      add(column, row, is_skew_ && !is_complex_ && !is_nan(text) ? negated(text) : text);
    records_.source().release_before(records_.position());
  }

  void add(std::int64_t u, std::int64_t v, std::string_view text) {
    tables_.add_entry(u, v);
    tables_.edges.front().cells.add(text);
  }

  Records records_;
  bool general_;
  GraphTables tables_;
  bool is_array_ = false;
  bool is_pattern_ = false;
  bool is_integer_ = false;
  bool is_complex_ = false;
  bool is_mirrored_ = false;
  bool is_skew_ = false;
  bool has_lower_ = false;
  bool has_upper_ = false;
  std::int64_t rows_ = 0;
  std::int64_t columns_ = 0;
  std::int64_t entries_ = 0;
};

}  // namespace

std::optional<GraphTables> read_matrix_market(const Source& source, Sides sides) {
  Records records(source);
  if (!records.next()) return std::nullopt;
  const std::string first = lower_case(records[0].substr(0, 20));
  if (first != "%%matrixmarket" && first != "%matrixmarket") return std::nullopt;
  return MatrixReader(std::move(records), sides).read();
}

}  // namespace pinmatch::io
