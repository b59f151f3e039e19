// Files of numbers that begin with their sizes:
//   n m       then m edges of a general graph, as Blossom V has them; n and m may also have a line each
//   r c m     then m edges between r rows and c columns
//   n         then edges between n rows and n columns, as OR-Library's sparse assignment problems have them
//   n         then n * n costs in lines of any length, as its dense ones have them
//   r c       then r * c costs
// Vertices are numbered from 0 or from 1.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/graph_formats.hpp"
#include "io/readers/limits.hpp"

namespace pinmatch::io {
namespace {

// Empty unless the row has only whole numbers from 0 up, and at most three.
std::vector<std::int64_t> sizes_in(const Sample::Row& row) {
  std::vector<std::int64_t> sizes;
  for (const std::string& cell : row) {
    const WholeNumber number = read_whole(cell);
    if (!number || number.value < 0 || sizes.size() == 3) return {};
    if (number.value > Multigraph::max_edges && !std::ranges::all_of(cell, is_digit)) return {};
    sizes.push_back(number.value);
  }
  // There are no edges without vertices.
  return !sizes.empty() && sizes.front() == 0 && sizes.back() != 0 ? std::vector<std::int64_t>() : sizes;
}

struct Sizes {
  std::array<std::int64_t, 2> vertices;  // the same twice in a general graph
  std::optional<std::int64_t> edges;
  bool is_general;
  std::size_t lines = 1;
};

std::optional<Sizes> sizes_of_edges(const Sample& sample) {
  const std::vector<std::int64_t> first = sizes_in(sample.rows.front());
  if (first.size() == 3) return Sizes{{first[0], first[1]}, first[2], false};
  if (first.size() == 2) return Sizes{{first[0], first[0]}, first[1], true};
  if (first.empty() || sample.rows.size() < 2) return std::nullopt;
  if (const std::vector<std::int64_t> second = sizes_in(sample.rows[1]); second.size() == 1)
    return Sizes{{first[0], first[0]}, second[0], true, 2};
  return Sizes{{first[0], first[0]}, std::nullopt, sample.width == 2};
}

bool has_edges_within(const Sample& sample, const Sizes& sizes) {
  for (std::size_t row = sizes.lines; row < sample.rows.size(); ++row) {
    const bool is_cut = row + 1 == sample.rows.size() && row > sizes.lines;
    if (sample.rows[row].size() != sample.width && !is_cut) return false;
    for (std::size_t end = 0; end < std::min<std::size_t>(2, sample.rows[row].size()); ++end) {
      const WholeNumber vertex = read_whole(sample.cell(row, end));
      if (!vertex || vertex.value < 0 || vertex.value > sizes.vertices[end]) return false;
    }
  }
  return true;
}

bool begins_with_sizes(const Source& source, const Sample& sample, const Sizes& sizes) {
  if (sample.width < 2 || sample.width > 3 || sample.header_in_comment()) return false;
  const auto rows = static_cast<std::int64_t>(sample.count_rows(source) - sizes.lines);
  const bool is_like_an_edge = sample.rows.front().size() == sample.width;
  const bool fits = has_edges_within(sample, sizes);
  if (!sizes.edges)
    return fits && !(rows == sizes.vertices[0] && rows == static_cast<std::int64_t>(sample.width));
  // A matrix with its two sizes has the first as its number of rows.
  if (!is_like_an_edge) return fits || (rows == sizes.edges && rows != sizes.vertices[0]);
  if (fits && rows != sizes.edges && sizes.is_general && sizes.edges > sizes.vertices[0] && rows > 1)
    source.warn(sample.start,
                fmt::format("this line is read as an edge; if it has the sizes, then {} edges should follow, "
                            "but there are {}",
                            *sizes.edges, rows),
                Setting::format);
  return fits && rows == sizes.edges && rows > 0;
}

// Empty if the rows do not begin with them.
std::vector<std::int64_t> sizes_of_matrix(const Source& source, const Sample& sample) {
  const Sample::Row& first = sample.rows.front();
  if (sample.rows.size() == 1) {
    const std::int64_t n = read_whole(first.front()).value;
    return n > 1 && n < std::ssize(first) && n * n + 1 == std::ssize(first) ? std::vector{n}
                                                                            : std::vector<std::int64_t>();
  }
  std::vector<std::int64_t> sizes = sizes_in(first);
  if (sizes.empty() || sizes.size() > 2 || (sizes.size() == 2 && sample.width <= 2) ||
      !sample.all_in(0, 1, is_numeric))
    return {};
  // A row of a matrix may end in gaps, and so look short.
  Rows rows = sample.reader(source);
  rows.next(source);
  return rows.size() > sizes.size() && (sizes.size() == 2 || std::cmp_not_equal(sizes[0], sample.width))
             ? std::vector<std::int64_t>()
             : sizes;
}

class SizedEdges {
 public:
  SizedEdges(const Source& source, const Sample& sample, Sides sides, const Sizes& sizes)
      : source_(&source),
        sizes_(sizes),
        tables_(
            GraphTables::with_numbers(source.name(), is_general(sides, sizes.is_general), sizes.vertices)),
        rows_(sample.reader(source)),
        width_(sample.width) {
    sizes_.is_general = tables_.is_general;
    tables_.delimiter = sample.delimiter;
    if (std::max(sizes.vertices[0], sizes.vertices[1]) > Multigraph::max_vertices ||
        sizes.edges > Multigraph::max_edges)
      source.fail(sample.start, fmt::format("the sizes are past the limits of {} vertices and {} edges",
                                            Multigraph::max_vertices, Multigraph::max_edges));
    if (sizes_.is_general && sizes.vertices[0] != sizes.vertices[1])
      source.fail(sample.start, "a general graph cannot have two different numbers of vertices",
                  Setting::sides);
    for (std::size_t line = 0; line < sizes.lines; ++line) rows_.next(source);
    refuse_long_table(source, rows_.rest(), Multigraph::max_edges);
    tables_.expect(std::min(static_cast<std::size_t>(sizes.edges.value_or(0)), rows_.rest().size() / 4));
    while (rows_.next(source)) read_edge();
    if (sizes.edges && count_ != sizes.edges)
      source.fail(sample.start,
                  fmt::format("this line announces {} edges, but there are {}{}", *sizes.edges, count_,
                              count_ < sizes.edges ? "; is the file cut short?" : ""),
                  Setting::format);
    if (count_ > 0) source.warn_if_cut_off();
  }

  std::string reading() const {
    return fmt::format("sizes and then {} edges of a {} graph, with vertices from {}", count_,
                       sizes_.is_general ? "general" : "bipartite", has_zero_ ? 0 : 1);
  }

  GraphTables finish() && {
    if (has_zero_) tables_.vertex_label = numbered_from(0, sizes_.vertices[0]);
    for (std::vector<std::int32_t>& ends : tables_.ends) {
      for (std::int32_t& end : ends) end -= has_zero_ ? 0 : 1;
    }
    return std::move(tables_);
  }

 private:
  std::int32_t vertex(std::size_t position, std::size_t end) {
    const WholeNumber number = read_whole(rows_[end]);
    if (!number) source_->fail(position, describe_fault("vertex", rows_[end], number.fault));
    has_zero_ = has_zero_ || number.value == 0;
    has_last_ = has_last_ || number.value == sizes_.vertices[end];
    if (number.value < 0 || number.value > sizes_.vertices[end] || (has_zero_ && has_last_)) {
      source_->fail(
          position,
          fmt::format("vertex {0} is out of range; {1} vertices are numbered from 0 to {2}, or from 1 to {1}",
                      number.value, sizes_.vertices[end], sizes_.vertices[end] - 1));
    }
    return static_cast<std::int32_t>(number.value);
  }

  void read_edge() {
    const std::size_t position = rows_.position_in(*source_);
    if (rows_.filled() != width_ || width_ < 2 || width_ > 3)
      source_->fail(position, fmt::format("expected two vertices{}, but found {} entries",
                                          width_ == 2 ? "" : " and a weight", rows_.filled()));
    ++count_;
    const std::int32_t u = vertex(position, 0);
    const std::int32_t v = vertex(position, 1);
    tables_.lines.note(tables_.entries, rows_.line());
    tables_.add_entry(u, v);
    tables_.edges.front().cells.add(width_ == 3 ? rows_[2] : "1");
    source_->release_before(position);
  }

  const Source* source_;
  Sizes sizes_;
  GraphTables tables_;  // with the file's numbers for the vertices
  Rows rows_;
  std::size_t width_;
  std::int64_t count_ = 0;
  bool has_zero_ = false;
  bool has_last_ = false;
};

}  // namespace

std::optional<GraphTables> read_sized_edges(const Source& source, const Sample& sample, Sides sides,
                                            bool is_told) {
  const std::optional<Sizes> sizes = sizes_of_edges(sample);
  if (!sizes || (!is_told && !begins_with_sizes(source, sample, *sizes))) return std::nullopt;
  SizedEdges edges(source, sample, sides, *sizes);
  if (!is_told) source.note_guess("read as " + edges.reading(), Setting::sides);
  return std::move(edges).finish();
}

std::optional<GraphTables> read_sized_matrix(const Source& source, const Sample& sample, Sides sides,
                                             bool is_told) {
  const std::vector<std::int64_t> sizes = sizes_of_matrix(source, sample);
  if (sizes.empty()) return std::nullopt;
  GraphTables tables = begin_matrix(source, sizes.front(), sizes.back());
  tables.delimiter = sample.delimiter;
  const auto all = static_cast<std::size_t>(sizes.front() * sizes.back());
  const std::string shape = fmt::format("{} rows and {} columns", sizes.front(), sizes.back());
  Rows rows = sample.reader(source);
  for (bool is_first = true; rows.next(source); is_first = false) {
    const std::size_t position = rows.position_in(source);
    // With a delimiter, a line is a whole row, and its empty cells count.
    const std::size_t count =
        rows.delimiter() == by_spaces || is_first
            ? rows.filled()
            : std::max(rows.filled(), std::min(rows.size(), static_cast<std::size_t>(sizes.back())));
    if (!is_first || count > sizes.size()) tables.lines.note(tables.entries, rows.line());
    for (std::size_t place = is_first ? sizes.size() : 0; place < count; ++place) {
      if (tables.entries++ == all)
        source.fail(position, fmt::format("the first line announces {}, but there are more entries", shape),
                    Setting::column_names);
      tables.edges.front().cells.add(rows[place]);
    }
    source.release_before(position);
  }
  if (tables.entries < all)
    source.fail(
        sample.start,
        fmt::format("this line announces {}, but there are fewer entries; is the file cut short?", shape),
        Setting::column_names);
  source.warn_if_cut_off();
  if (!is_told) source.note_guess("read as sizes and then a matrix of " + shape, Setting::format);
  finish_matrix(source, tables, sides);
  return tables;
}

}  // namespace pinmatch::io
