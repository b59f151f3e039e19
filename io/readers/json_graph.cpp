#include "io/readers/json_graph.hpp"

#include <fmt/format.h>

#include <array>
#include <iterator>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "io/readers/look_alikes.hpp"
#include "io/readers/matrix_cells.hpp"
#include "problems/wording.hpp"

namespace pinmatch::io {
namespace {

using Cells = std::span<const JsonRows::Cell>;

GraphFile read_json_table(const Source& source, const JsonRows& rows, const GraphRequest& request) {
  const std::size_t width = rows.size() == 0 ? 0 : rows[0].size();
  MatrixCells cells(source, request, std::ssize(rows), static_cast<std::int64_t>(width));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row].size() != width)
      source.fail(fmt::format("row {} of the table has {} entries, but the first has {}", row + 1,
                              rows[row].size(), width));
    for (const JsonRows::Cell& cell : rows[row]) cells.add(0, cell.text);
  }
  return std::move(cells).finish();
}

// The places of an edge's parts in its row. One number stands in for the others.
struct EdgePlaces {
  std::size_t width = 2;
  std::optional<std::size_t> cost;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> colour;
};

EdgePlaces places_of(const Members& members, std::size_t first_width) {
  EdgePlaces places;
  if (!members.has("columns")) {
    if (first_width > 3)
      members.fail("edges", R"(an edge has several values; name them, as in "columns":["cost","colour"])");
    if (first_width == 3) places = {3, 2, 2, {}};
    return places;
  }
  for (const JsonValue& name : members.list("columns").others) {
    std::optional<std::size_t>* place = name.text == "cost"                         ? &places.cost
                                        : name.text == "weight"                     ? &places.weight
                                        : is_one_of(name.text, {"colour", "color"}) ? &places.colour
                                                                                    : nullptr;
    if (place == nullptr || *place)
      members.fail("columns", R"("columns" may have "cost", "weight" and "colour", each once)");
    *place = places.width++;
  }
  if (!places.cost) places.cost = places.weight;
  if (!places.weight) places.weight = places.cost;
  return places;
}

// Nothing if the row is no edge.
std::optional<std::int64_t> read_edge_value(const Source& source, Cells row, const EdgePlaces& places,
                                            EdgeValues& values) {
  using Meaning = EdgeValues::Meaning;
  const std::string_view cost = places.cost ? row[*places.cost].text : "1";
  const std::string_view weight = places.weight ? row[*places.weight].text : "1";
  if (EdgeValues::forbids(cost) || EdgeValues::forbids(weight)) return std::nullopt;
  if (values.meaning() == Meaning::parts)
    return values.read_parts(
        source, 0, cost, weight,
        places.colour ? row[*places.colour].text : values.number_as_colour(source, 0, weight));
  if (values.meaning() == Meaning::weight) return values.read_number(source, 0, weight);
  return values.read_label(source, 0, places.colour ? row[*places.colour].text : weight);
}

// Numbers the vertices of one side in the order of their first appearance.
class JsonVertices {
 public:
  std::int32_t number_of(const JsonRows::Cell& cell) {
    // Most names are small numbers, which need no hashing.
    const std::string_view text = cell.text;
    const bool is_small = !text.empty() && text.size() <= 2 && is_digit(text.back()) &&
                          (text.size() == 1 || (text[0] > '0' && text[0] <= '9'));
    const auto digit = [&](std::size_t index) { return static_cast<std::size_t>(text[index] - '0'); };
    std::int32_t& place = is_small ? small_[text.size() == 1 ? digit(0) : 10 * digit(0) + digit(1)]
                                   : others_[cell.is_string ? std::string(text) : number_key(text)];
    if (place == 0) {
      labels_.push_back({std::string(text), !cell.is_string && is_digit(text.back())});
      place = static_cast<std::int32_t>(labels_.size());
    }
    return place - 1;
  }

  std::vector<Label>& labels() { return labels_; }

 private:
  std::array<std::int32_t, 100> small_{};  // these two have the numbers from 1
  std::unordered_map<std::string, std::int32_t> others_;
  std::vector<Label> labels_;
};

void refuse_shared_names(const Source& source, const std::vector<Label>& left,
                         const std::vector<Label>& right) {
  std::unordered_set<std::string_view> names;
  for (const Label& label : left) names.insert(label.text);
  for (const Label& label : right) {
    if (names.contains(label.text))
      source.fail(
          in_quotes(label.text) +
          R"( is at both ends of edges; add "general":true if that is one vertex, or "bipartite":true if they are two)");
  }
}

GraphFile read_json_edges(const Source& source, const Members& members, const JsonRows& rows,
                          const GraphRequest& request) {
  const EdgePlaces places = places_of(members, rows.size() == 0 ? 2 : rows[0].size());
  std::array<JsonVertices, 2> sides;
  EdgeValues values = request.values();
  std::vector<Multigraph::Edge> edges;
  edges.reserve(rows.size());
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Cells row = rows[index];
    if (row.size() != places.width || row[0].text.empty() || row[1].text.empty())
      source.fail(fmt::format("edge {} must have its two ends and {}", index + 1,
                              problems::plural(static_cast<std::int64_t>(places.width) - 2, "value")));
    const std::int32_t u = sides[0].number_of(row[0]);
    const std::int32_t v = sides[request.is_general() ? 0 : 1].number_of(row[1]);
    if (request.is_general() && u == v) continue;
    if (const std::optional<std::int64_t> value = read_edge_value(source, row, places, values))
      edges.push_back({u, v, *value});
  }
  std::vector<Label> labels = std::move(sides[0].labels());
  std::vector<Label>& right = sides[1].labels();
  if (request.leaves_sides_open()) refuse_shared_names(source, labels, right);
  Multigraph graph = request.is_general() ? Multigraph::general(std::ssize(labels))
                                          : Multigraph::bipartite(std::ssize(labels), std::ssize(right));
  graph.reserve(edges.size());
  for (const auto& [u, v, value] : edges) graph.add_edge(u, v, value);
  std::ranges::move(right, std::back_inserter(labels));
  return labelled(std::move(graph), std::move(values), [labels = std::move(labels)](std::int64_t vertex) {
    return labels[static_cast<std::size_t>(vertex)];
  });
}

}  // namespace

bool has_graph(std::string_view json) {
  // Covering has its key near the front, and must not pay for this.
  const std::optional<JsonMember> member = find_member(json, {"edges", "table", "graph", "frequencies"});
  return member && member->key != "frequencies";
}

JsonGraph::JsonGraph(const Source& source) : source_(&source) {
  const std::string_view text = source.text();
  const std::optional<JsonMember> member = find_member(text, {"edges", "table"});
  std::string_view rest = member ? text.substr(member->value_position) : std::string_view();
  rows_ = JsonRows::split_plain(rest);
  object_ = member && rows_
                ? parse_json_object(Source::from_text(
                      std::string(text.substr(0, member->value_position)).append("[]").append(rest)))
                : parse_json_object(source);
  const Members all = members();
  if ((all.has("edges") ? 1 : 0) + (all.has("table") ? 1 : 0) + (all.has("graph") ? 1 : 0) != 1)
    source.fail(R"(give one of "edges", "table" and "graph")");
  if (!rows_ && !all.has("graph")) rows_ = JsonRows::of(all, all.has("edges") ? "edges" : "table");
}

GraphFile JsonGraph::read(const ReadOptions& options) const {
  const GraphRequest request(options);
  if (members().has("edges")) return read_json_edges(*source_, members(), rows_.value(), request);
  if (members().has("columns"))
    members().fail("columns", R"(a "table" has one value in each cell, and takes no "columns")");
  return read_json_table(*source_, rows_.value(), request);
}

}  // namespace pinmatch::io
