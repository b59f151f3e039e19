#include "io/readers/labels.hpp"

#include <cassert>
#include <memory>
#include <utility>

namespace pinmatch {
namespace io {

GraphFile labelled(Multigraph graph, EdgeValues values, std::function<Label(std::int64_t)> vertex_label) {
  GraphFile file{std::move(graph)};
  assert(values.suits(file.graph.edges().size()));
  file.labels = std::make_shared<detail::GraphLabels>(
      detail::GraphLabels{std::move(values), file.graph.vertices(), std::move(vertex_label)});
  return file;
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

  return {vertex_label(file, edge.u), vertex_label(file, file.graph.left_vertices() + edge.v),
          file.labels ? file.labels->values.label(index, edge.value) : Label::of(edge.value)};
}

std::map<std::int64_t, Label> value_labels(const GraphFile& file) {
  std::map<std::int64_t, Label> labels;
  for (std::size_t index = 0; index < file.graph.edges().size(); ++index) {
    const std::int64_t value = file.graph.edges()[index].value;
    if (!labels.contains(value)) labels.emplace(value, edge_labels(file, index)[2]);
  }
  return labels;
}

}  // namespace io

std::string GraphFile::vertex_name(std::int64_t vertex) const { return io::vertex_label(*this, vertex).text; }

std::string GraphFile::value_name(std::size_t edge) const { return io::edge_labels(*this, edge)[2].text; }

Counts GraphFile::counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name,
                         const std::function<void(const Diagnostic&)>& warn) const {
  if (!labels) throw InvalidInput("the graph was not read from a file, so its colours have no names");
  return labels->values.counts(by_name, warn);
}

}  // namespace pinmatch
