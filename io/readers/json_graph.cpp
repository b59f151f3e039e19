#include "io/readers/json_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "io/readers/look_alikes.hpp"
#include "io/readers/matrix_cells.hpp"
#include "io/readers/name_table.hpp"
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

// The places of an edge's parts in its row, of which those that the question does not need are left out. One
// number stands in for the others.
struct EdgePlaces {
  std::size_t width = 2;
  std::optional<std::size_t> cost;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> colour;
};

EdgePlaces named_places(const Members& members, std::size_t first_width) {
  EdgePlaces places;
  if (!members.has("columns")) {
    if (first_width > 3)
      members.fail("edges", R"(an edge has several values; name them, as in "columns":["cost","colour"])");
    if (first_width == 3) places = {3, 2, 2, {}};
    return places;
  }
  constexpr const char* advice = R"("columns" may have "cost", "weight" and "colour", each once)";
  if (!members.list("columns").wholes.empty()) members.fail("columns", advice);
  for (const JsonValue& name : members["columns"].others) {
    std::optional<std::size_t>* place = name.text == "cost"                         ? &places.cost
                                        : name.text == "weight"                     ? &places.weight
                                        : is_one_of(name.text, {"colour", "color"}) ? &places.colour
                                                                                    : nullptr;
    if (place == nullptr || *place) members.fail("columns", advice);
    *place = places.width++;
  }
  return places;
}

EdgePlaces places_of(const Members& members, std::size_t first_width, const GraphRequest& request) {
  using Meaning = EdgeValues::Meaning;
  EdgePlaces places = named_places(members, first_width);
  const bool has_parts = request.meaning() == Meaning::parts;
  const bool needs_cost = has_parts && request->parts.costs;
  const bool needs_weight = has_parts ? request->parts.weights : request.meaning() == Meaning::weight;
  if ((needs_cost || needs_weight) && places.colour && !places.cost && !places.weight)
    members.fail("columns", fmt::format(R"(the question needs a "{}" among the "columns")",
                                        needs_cost ? "cost" : "weight"));
  if (has_parts && request->parts.colours && !places.colour && places.cost && places.weight &&
      places.cost != places.weight)
    members.fail("columns", R"(the question needs a "colour" among the "columns")");
  if (!places.cost) places.cost = places.weight;
  if (!places.weight) places.weight = places.cost;
  if (!needs_cost) places.cost.reset();
  if (has_parts && !needs_weight && (places.colour || !request->parts.colours)) places.weight.reset();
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

// Numbers the vertices of one side in the order of their first appearance. It is for the small graph on a
// line of a batch, where NameTable is for millions of names.
class JsonVertices {
 public:
  std::int32_t number_of(const JsonRows::Cell& cell) {
    std::int32_t& place =
        cell.is_string || is_plain_number(cell.text) ? place_of(cell.text) : place_of(number_key(cell.text));
    if (place == 0) {
      labels_.push_back({std::string(cell.text), !cell.is_string && is_digit(cell.text.back())});
      place = static_cast<std::int32_t>(labels_.size());
    }
    return place - 1;
  }

  std::vector<Label>& labels() { return labels_; }

  void warn_of_look_alikes(const Source& source) const {
    if (std::ranges::all_of(labels_, is_own_key, &Label::text)) return;
    NameTable names;
    for (const Label& label : labels_) names.add(label.text, 0);
    names.flush();
    names.warn_of_look_alikes(source);
  }

 private:
  // Most names are small numbers, which need no hashing.
  std::int32_t& place_of(std::string_view key) {
    if (key.size() > 2 || !is_plain_number(key)) return others_[std::string(key)];
    const auto digit = [&](std::size_t index) { return static_cast<std::size_t>(key[index] - '0'); };
    return small_[key.size() == 1 ? digit(0) : 10 * digit(0) + digit(1)];
  }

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
  const EdgePlaces places = places_of(members, rows.size() == 0 ? 2 : rows[0].size(), request);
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
  for (const JsonVertices& side : sides) side.warn_of_look_alikes(source);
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
}

bool JsonGraph::names_a_file() const {
  const Members all = members();
  if ((all.has("edges") ? 1 : 0) + (all.has("table") ? 1 : 0) + (all.has("graph") ? 1 : 0) != 1)
    source_->fail(R"(give one of "edges", "table" and "graph")");
  return all.has("graph");
}

GraphFile JsonGraph::read(const ReadOptions& options) const {
  const GraphRequest request(options);
  const bool has_edges = members().has("edges");
  std::optional<JsonRows> parsed;
  const JsonRows& rows =
      rows_ ? *rows_ : parsed.emplace(JsonRows::of(members(), has_edges ? "edges" : "table"));
  if (has_edges) return read_json_edges(*source_, members(), rows, request);
  if (members().has("columns"))
    members().fail("columns", R"(a "table" has one value in each cell, and takes no "columns")");
  return read_json_table(*source_, rows, request);
}

}  // namespace pinmatch::io
