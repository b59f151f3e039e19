#include "io/readers/labels.hpp"

#include <memory>
#include <utility>

namespace pinmatch {
namespace io {

GraphFile labelled(Multigraph graph, EdgeValues values, std::function<Label(std::int64_t)> vertex_label) {
  auto labels = std::make_shared<detail::GraphLabels>(
      detail::GraphLabels{std::move(values), graph.vertices(), std::move(vertex_label)});
  // Values that only locate a text must not pass for weights.
  if (labels->values.meaning() == EdgeValues::Meaning::none) {
    const std::int64_t left = graph.left_vertices();
    Multigraph plain = graph.is_bipartite() ? Multigraph::bipartite(left, graph.vertices() - left)
                                            : Multigraph::general(graph.vertices());
    labels->by_edge.reserve(graph.edges().size());
    for (const Multigraph::Edge& edge : graph.edges()) {
      plain.add_edge(edge.u, edge.v);
      labels->by_edge.push_back(edge.value);
    }
    graph = std::move(plain);
  }
  return {.graph = std::move(graph), .labels = std::move(labels)};
}

Label vertex_label(const GraphFile& file, std::int64_t vertex) {
  if (vertex < 0 || vertex >= (file.labels ? file.labels->vertices : file.graph.vertices()))
    throw InvalidInput("the graph has no vertex " + std::to_string(vertex));
  if (file.labels) return file.labels->vertex(vertex);
  const std::int64_t left = file.graph.left_vertices();
  return Label::of(vertex < left ? vertex : vertex - left);
}

std::array<Label, 3> edge_labels(const GraphFile& file, std::size_t index) {
  if (index >= file.graph.edges().size())
    throw InvalidInput("the graph has no edge " + std::to_string(index));
  const Multigraph::Edge& edge = file.graph.edges()[index];
  const std::int64_t value =
      file.labels && index < file.labels->by_edge.size() ? file.labels->by_edge[index] : edge.value;
  return {vertex_label(file, edge.u), vertex_label(file, file.graph.left_vertices() + edge.v),
          file.labels ? file.labels->values.label(value) : Label::of(value)};
}

}  // namespace io

std::string GraphFile::vertex_name(std::int64_t vertex) const { return io::vertex_label(*this, vertex).text; }

std::string GraphFile::value_name(std::size_t edge) const { return io::edge_labels(*this, edge)[2].text; }

Counts GraphFile::counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name) const {
  if (!labels) throw InvalidInput("the graph was not read from a file, so its colours have no names");
  return labels->values.counts(by_name);
}

}  // namespace pinmatch
