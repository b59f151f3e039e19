#include "io/readers/labels.hpp"

#include <fmt/core.h>

#include <cmath>
#include <memory>
#include <utility>

#include "problems/given_costs.hpp"

namespace pinmatch {
namespace io {
namespace {

// Those that the graph has apart from its edges' values.
ReadOptions::Parts parts_of(const GraphFile& file) {
  if (!file.labels)
    return {file.graph.has_costs(), file.graph.has_costs() || file.graph.has_colours(),
            file.graph.has_colours()};
  return file.labels->parts;
}

Label colour_label(const GraphFile& file, std::size_t index) {
  const std::int64_t colour = file.graph.colour(index);
  if (!file.labels) return Label::of(colour);
  const detail::GraphLabels& labels = *file.labels;
  if (labels.colour) return labels.colour(colour);
  // A caller may have added edges of its own.
  if (index < labels.shown.size()) return labels.names.label(labels.shown[index]);
  const bool is_long = labels.meaning == Meaning::long_weight;
  return is_long || labels.meaning == Meaning::colour || labels.parts.colours
             ? labels.names.label(colour, is_long)
             : Label::of(colour);
}

}  // namespace

Label vertex_label(const GraphFile& file, std::int64_t vertex) {
  if (vertex < 0 || vertex >= (file.labels ? file.labels->vertices : file.graph.vertices()))
    throw InvalidInput("the graph has no vertex " + std::to_string(vertex));
  if (file.labels) return file.labels->vertex(vertex);
  const std::int64_t left = file.graph.left_vertices();
  return Label::of(vertex < left ? vertex : vertex - left);
}

std::string cost_text(const Multigraph& graph, Integer cost) {
  if (graph.cost_unit().base == 2 && !problems::is_fine_total(cost) && std::isfinite(graph.real_cost(cost)))
    return fmt::format("{}", graph.real_cost(cost));
  const auto [digits, exponent] = problems::decimal_of(graph, cost);
  return decimal_text(digits, exponent);
}

std::array<std::string, 2> end_headings(const GraphFile& file) {
  std::array<std::string, 2> headings{file.graph.is_bipartite() ? "left" : "u",
                                      file.graph.is_bipartite() ? "right" : "v"};
  for (std::size_t end = 0;
       file.labels && file.labels->tables && end < file.labels->tables->end_headings.size(); ++end) {
    if (const std::string& own = file.labels->tables->end_headings[end]; !own.empty()) headings[end] = own;
  }
  return headings;
}

std::string vertex_text(const Label& label, std::string_view kind) {
  return read_whole(label.text) ? fmt::format("{} {}", kind, printable(label.text)) : printable(label.text);
}

std::vector<std::string_view> part_names(const GraphFile& file, bool has_amounts) {
  if (has_amounts) {
    std::vector<std::string_view> names = part_names(file);
    names.emplace_back("amount");
    return names;
  }
  const ReadOptions::Parts parts = parts_of(file);
  std::vector<std::string_view> names;
  if (parts.costs) names.emplace_back("cost");
  if (parts.weights) names.emplace_back("weight");
  if (parts.colours) names.emplace_back("colour");
  if (!names.empty()) return names;
  const Meaning meaning = file.labels ? file.labels->meaning : Meaning::none;
  return {meaning == Meaning::colour                                      ? "colour"
          : meaning == Meaning::weight || meaning == Meaning::long_weight ? "weight"
                                                                          : "value"};
}

std::vector<Label> edge_labels(const GraphFile& file, std::size_t index) {
  if (index >= file.graph.edges().size())
    throw InvalidInput("the graph has no edge " + std::to_string(index));
  const Multigraph::Edge& edge = file.graph.edges()[index];

  std::vector<Label> labels{vertex_label(file, edge.u),
                            vertex_label(file, file.graph.left_vertices() + edge.v)};
  const ReadOptions::Parts parts = parts_of(file);
  if (parts.costs)
    labels.push_back({cost_text(file.graph, problems::given_cost_of(file.graph, {&index, 1})), true});
  if (parts.weights) labels.push_back(Label::of(edge.value));
  if (parts.colours || labels.size() == 2) labels.push_back(colour_label(file, index));
  return labels;
}

std::vector<Label> pair_labels(const GraphFile& file, const Matching& matching, problems::Amounts amounts,
                               std::size_t place) {
  if (!amounts.empty() && amounts.size() != matching.size())
    throw InvalidInput("the matching needs one amount for each edge");
  std::vector<Label> labels = edge_labels(file, matching[place]);
  if (!amounts.empty()) labels.push_back(Label::of(amounts[place]));
  return labels;
}

std::map<std::int64_t, Label> colour_labels(const GraphFile& file) {
  std::map<std::int64_t, Label> labels;
  for (std::size_t index = 0; index < file.graph.edges().size(); ++index) {
    if (!labels.contains(file.graph.colour(index)))
      labels.emplace(file.graph.colour(index), colour_label(file, index));
  }
  return labels;
}

}  // namespace io

std::string GraphFile::vertex_name(std::int64_t vertex) const { return io::vertex_label(*this, vertex).text; }

std::string GraphFile::value_name(std::size_t edge) const { return io::edge_labels(*this, edge)[2].text; }

Counts GraphFile::counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name,
                         const std::function<void(const Diagnostic&)>& warn) const {
  if (!labels) throw InvalidInput("the graph was not read from a file, so its colours have no names");
  if (labels->meaning != io::Meaning::colour && !labels->parts.colours)
    throw InvalidInput("colours have names only if the graph was read with its values as colours");
  return labels->names.counts(by_name, warn);
}

void GraphFile::set_counts(Goal& goal, const std::vector<std::pair<std::string, Range>>& by_name,
                           const std::function<void(const Diagnostic&)>& warn) const {
  // Each name's place goes through the lookup in the guise of its count.
  std::vector<std::pair<std::string, std::int64_t>> places;
  places.reserve(by_name.size());
  for (const auto& [name, range] : by_name) places.emplace_back(name, places.size());
  Counts found = counts(places, warn);
  goal.counts.clear();
  for (const auto& [colour, place] : found.by_colour)
    goal.counts[colour] = by_name[static_cast<std::size_t>(place)].second;
  goal.names = std::move(found.names);
}

}  // namespace pinmatch
