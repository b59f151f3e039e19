// The rows of a table or list of edges, once its layout is known.
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "io/readers/attributes.hpp"
#include "io/readers/graph_formats.hpp"
#include "io/readers/limits.hpp"
#include "io/readers/look_alikes.hpp"
#include "io/readers/name_table.hpp"

namespace pinmatch::io {
namespace {

class EdgeEnds {
 public:
  EdgeEnds(const Source& source, const Table& table, const EdgeLayout& layout)
      : source_(&source), table_(&table), layout_(&layout) {
    // Empty lines must not take memory.
    const std::string_view rest = table.row().rest();
    const auto rows =
        std::min<std::size_t>({count_line_feeds(rest) + 1, rest.size() / 4, Multigraph::max_edges});
    for (NameTable& names : std::span(names_).first(layout.is_general ? 1 : 2))
      names.expect(layout.is_general ? 2 * rows : rows);
  }

  void add(std::size_t end) {
    const Rows::Cell& cell = table_->row().cell(layout_->ends[end]);
    if (cell.text.empty()) source_->fail_on(table_->line(), "a vertex is missing");
    if (!cell.padded.empty() && !std::exchange(has_warned_of_padding_, true))
      source_->warn_on(table_->line(), fmt::format("{} is read as {}, without its spaces",
                                                   in_quotes(cell.padded), in_quotes(cell.text)));
    NameTable& names = names_[layout_->is_general ? 0 : end];
    if (layout_->has_numbered_vertices && !is_plain_number(cell.text))
      return names.add(number_key(cell.text), table_->line());
    names.add(cell.text, table_->line());
  }

  void give_to(GraphTables& tables) && {
    for (NameTable& names : names_) {
      names.flush();
      names.warn_of_look_alikes(*source_);
    }
    const NameList& left = names_[0].names();
    for (std::int64_t number = 0; !layout_->shared_name_warning.empty() && number < left.size(); ++number) {
      if (!names_[1].contains(left[number])) continue;
      source_->warn_on(tables.header_line, layout_->shared_name_warning, Setting::sides);
      break;
    }
    tables.ends = {names_[0].take_numbers(), names_[1].take_numbers()};
    const auto names =
        std::make_shared<std::array<NameList, 2>>(std::array{names_[0].take_names(), names_[1].take_names()});
    names_ = {};
    if (tables.is_general) {
      const std::vector<std::int32_t> pairs = std::exchange(tables.ends[0], {});
      tables.expect(std::exchange(tables.entries, 0));
      for (std::size_t i = 0; i < pairs.size(); i += 2) tables.add_entry(pairs[i], pairs[i + 1]);
    }
    for (const std::size_t side : {0U, 1U})
      tables.vertices[side] = std::max(layout_->vertices[side], (*names)[side].size());
    tables.vertex_label = [names, first = tables.vertices[0],
                           are_numbers = layout_->has_numbered_vertices](std::int64_t vertex) {
      const NameList& side = (*names)[vertex < first ? 0 : 1];
      const std::int64_t number = vertex < first ? vertex : vertex - first;
      if (number >= side.size()) return Label{fmt::format("unnamed {}", number + 1 - side.size()), false};
      return Label{std::string(side[number]), are_numbers && is_plain_number(side[number])};
    };
  }

 private:
  const Source* source_;
  const Table* table_;
  const EdgeLayout* layout_;
  std::array<NameTable, 2> names_;
  bool has_warned_of_padding_ = false;
};

}  // namespace

GraphTables read_edge_rows(const Source& source, Table& table, EdgeLayout layout) {
  GraphTables tables;
  tables.name = source.name();
  tables.is_general = layout.is_general;
  tables.header_line = table.line();
  tables.headings = table.headings();
  if (tables.headings.size() > std::ranges::max(layout.ends))
    tables.end_headings = {tables.headings[layout.ends[0]], tables.headings[layout.ends[1]]};
  tables.delimiter = layout.has_attributes ? '\0' : table.row().delimiter();
  if (!layout.has_attributes) tables.edges = std::move(layout.columns);
  EdgeEnds ends(source, table, layout);
  for (; table.next_row(); ++tables.entries) {
    const Rows& row = table.row();
    ends.add(0);
    ends.add(1);
    tables.lines.note(tables.entries, table.line());
    if (layout.has_attributes) {
      add_attributes(source, table.line(), row.size() > 2 ? row[2] : "", tables);
    } else {
      for (Column& column : tables.edges)
        column.cells.add(column.place < row.size() ? row[column.place] : "");
    }
    tables.is_cut_off = table.is_cut_off();
    source.release_before(table.position());
  }
  if (tables.entries == 0)
    source.fail_on(table.line(), "there are no edges under the header; is the file cut short?");
  std::move(ends).give_to(tables);
  return tables;
}

}  // namespace pinmatch::io
