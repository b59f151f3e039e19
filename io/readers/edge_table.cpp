// CSV with one edge a row. Vertices have any names, and exist by being in an edge.
#include <fmt/format.h>

#include <array>
#include <memory>
#include <unordered_map>

#include "io/base/words.hpp"
#include "io/readers/graph.hpp"
#include "io/readers/table.hpp"

namespace pinmatch::io {
namespace {

using Meaning = EdgeValues::Meaning;

enum EdgeColumn : std::size_t { left_column, right_column, weight_column, colour_column };

class VertexNames {
 public:
  std::int32_t number_of(std::string_view name) {
    const auto [entry, is_new] =
        numbers_.try_emplace(std::string(name), static_cast<std::int32_t>(names_.size()));
    if (is_new) names_.push_back(&entry->first);
    return entry->second;
  }
  std::int64_t size() const { return std::ssize(names_); }
  const std::string& operator[](std::int64_t number) const {
    return *names_[static_cast<std::size_t>(number)];
  }

 private:
  std::unordered_map<std::string, std::int32_t> numbers_;
  std::vector<const std::string*> names_;
};

// Without either column every edge weighs 1, unless some other column might be what was meant.
EdgeColumn value_column(const Source& source, const Table& table, Meaning meaning) {
  if (table.has(colour_column) &&
      (meaning == Meaning::colour || (meaning == Meaning::none && !table.has(weight_column)))) {
    return colour_column;
  }
  if (meaning != Meaning::none && !table.has(weight_column) &&
      (table.has(colour_column) || !table.other_headings().empty())) {
    source.fail(table.position(), fmt::format("the question needs a column headed \"{}\"",
                                              meaning == Meaning::weight ? "weight" : "colour"));
  }
  return weight_column;
}

std::string weight_text(const Source& source, const Table& table) {
  if (!table.cell(weight_column).empty()) return table.number(weight_column);
  if (table.has(weight_column) && table.is_cut_off())
    source.fail(table.position(), "the last weight is missing; is the file cut short?");
  return "1";
}

}  // namespace

std::optional<GraphFile> read_edge_table(const Source& source, const GraphRequest& request) {
  const std::vector<Table::Column> columns{{{"left", "source", "from"}, true},
                                           {{"right", "target", "to"}, true},
                                           {{"weight", "weights"}, false},
                                           {{"colour", "color", "colours", "colors"}, false}};
  std::optional<Table> table = Table::find(source, columns);
  if (!table) return std::nullopt;
  const EdgeColumn column = value_column(source, *table, request.meaning);
  table->warn_of_other_headings();

  const auto names = std::make_shared<std::array<VertexNames, 2>>();
  VertexNames& left = names->front();
  VertexNames& right = request.general ? left : names->back();
  EdgeValues values(request.meaning, request.scale);
  std::vector<Multigraph::Edge> edges;
  while (table->next_row()) {
    const std::size_t position = table->position();
    if (table->cell(left_column).empty() || table->cell(right_column).empty())
      source.fail(position, "a vertex is missing");
    const std::int32_t u = left.number_of(table->cell(left_column));
    const std::int32_t v = right.number_of(table->cell(right_column));
    if (request.general && u == v) continue;
    edges.push_back({u, v,
                     column == colour_column
                         ? values.read_label(source, position, table->cell(column))
                         : values.read_number(source, position, weight_text(source, *table))});
  }
  if (left.size() == 0)
    source.fail(table->position(), "there are no edges under the header; is the file cut short?");

  Multigraph graph =
      request.general ? Multigraph::general(left.size()) : Multigraph::bipartite(left.size(), right.size());
  for (const Multigraph::Edge& edge : edges) graph.add_edge(edge.u, edge.v, edge.value);
  const auto label = [names](std::int64_t vertex) {
    const auto& [first, second] = *names;
    return Label{vertex < first.size() ? first[vertex] : second[vertex - first.size()], false};
  };
  return labelled(std::move(graph), std::move(values), label);
}

}  // namespace pinmatch::io
