// The C interface: instances from arrays.
#include "bindings/handles.hpp"

namespace pinmatch::bindings {
namespace {

pinmatch_graph with_edges(Multigraph graph, size_t edges, const int64_t* u, const int64_t* v,
                          const int64_t* values, int base) {
  if (base != 0 && base != 1) throw InvalidInput("the base must be 0 or 1, not " + std::to_string(base));
  for (const int64_t* ends : {u, v}) check_array(ends, edges, Multigraph::max_edges, "edges");
  const int64_t right = graph.vertices() - graph.left_vertices();
  const int64_t left = graph.is_bipartite() ? graph.left_vertices() : right;
  for (size_t edge = 0; edge < edges; ++edge) {
    const auto from_zero = [&](int64_t vertex, int64_t vertices) {
      if (vertex >= base && vertex - base < vertices) return vertex - base;
      throw InvalidInput("edge " + std::to_string(edge + static_cast<size_t>(base)) +
                         ": there is no vertex " + std::to_string(vertex) + " among " +
                         std::to_string(vertices) + " numbered from " + std::to_string(base));
    };
    graph.add_edge(from_zero(u[edge], left), from_zero(v[edge], right), values == nullptr ? 1 : values[edge]);
  }
  return {std::move(graph), base};
}

}  // namespace
}  // namespace pinmatch::bindings

using namespace pinmatch;
using namespace pinmatch::bindings;

pinmatch_status pinmatch_covering_new(pinmatch_context* context, size_t size, const int64_t* frequencies,
                                      const int64_t* counts, int64_t visits, pinmatch_covering** covering) {
  return make_handle(context, covering, [&] {
    check_array(frequencies, size, Covering::max_agents, "frequencies");
    const std::vector<int64_t> each(frequencies, frequencies + size);
    pinmatch_covering made{counts == nullptr ? Covering(each)
                                             : Covering(each, std::vector<int64_t>(counts, counts + size))};
    made.covering.set_visits(visits);
    return made;
  });
}

pinmatch_status pinmatch_covering_set_switch(pinmatch_context* context, pinmatch_covering* covering,
                                             int64_t after, const pinmatch_covering* later) {
  return guarded(context, [&] {
    given(covering, "the covering").covering.set_switch(after, given(later, "the later covering").covering);
  });
}

void pinmatch_covering_free(pinmatch_covering* covering) { delete covering; }

pinmatch_status pinmatch_bipartite_graph_new(pinmatch_context* context, int64_t left, int64_t right,
                                             size_t edges, const int64_t* u, const int64_t* v,
                                             const int64_t* values, int base, pinmatch_graph** graph) {
  return make_handle(context, graph, [&] {
    return with_edges(Multigraph::bipartite(left, right), edges, u, v, values, base);
  });
}

pinmatch_status pinmatch_general_graph_new(pinmatch_context* context, int64_t vertices, size_t edges,
                                           const int64_t* u, const int64_t* v, const int64_t* values,
                                           int base, pinmatch_graph** graph) {
  return make_handle(context, graph,
                     [&] { return with_edges(Multigraph::general(vertices), edges, u, v, values, base); });
}

void pinmatch_graph_free(pinmatch_graph* graph) { delete graph; }
