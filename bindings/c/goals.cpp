// The C interface: goals, and the costs and colours that they are about.
#include "bindings/c/handles.hpp"

namespace pinmatch::bindings {
namespace {

Range range_of(const int64_t* least, const int64_t* most) {
  return {least == nullptr ? std::nullopt : std::optional(*least),
          most == nullptr ? std::nullopt : std::optional(*most)};
}

template <class Value>
std::vector<Value> list_of(const Value* values, size_t size, const char* name) {
  check_array(values, size, Multigraph::max_edges, name);
  return {values, values + size};
}

}  // namespace
}  // namespace pinmatch::bindings

using namespace pinmatch;
using namespace pinmatch::bindings;

pinmatch_status pinmatch_graph_set_colours(pinmatch_context* context, pinmatch_graph* graph, size_t edges,
                                           const int64_t* colours) {
  return guarded(
      context, [&] { given(graph, "the graph").file.graph.set_colours(list_of(colours, edges, "colours")); });
}

pinmatch_status pinmatch_graph_set_costs(pinmatch_context* context, pinmatch_graph* graph, size_t edges,
                                         const int64_t* costs, int exponent, double rounding) {
  return guarded(context, [&] {
    given(graph, "the graph").file.graph.set_costs(list_of(costs, edges, "costs"), {10, exponent, rounding});
  });
}

pinmatch_status pinmatch_graph_set_real_costs(pinmatch_context* context, pinmatch_graph* graph, size_t edges,
                                              const double* costs) {
  return guarded(
      context, [&] { given(graph, "the graph").file.graph.set_real_costs(list_of(costs, edges, "costs")); });
}

void pinmatch_graph_cost_unit(const pinmatch_graph* graph, int* base, int* exponent, double* rounding) {
  const Multigraph::CostUnit unit = graph == nullptr ? Multigraph::CostUnit{} : graph->file.graph.cost_unit();
  if (base != nullptr) *base = unit.base;
  if (exponent != nullptr) *exponent = unit.exponent;
  if (rounding != nullptr) *rounding = unit.rounding;
}

size_t pinmatch_graph_real_costs(const pinmatch_graph* graph, double* costs, size_t capacity) {
  if (graph == nullptr || !graph->file.graph.has_costs()) return 0;
  const Multigraph& own = graph->file.graph;
  try {
    for (size_t edge = 0; costs != nullptr && edge < std::min(capacity, own.edges().size()); ++edge)
      costs[edge] = own.given_cost(edge);
  } catch (const std::bad_alloc&) {
    return 0;
  }
  return own.edges().size();
}

pinmatch_status pinmatch_goal_new(pinmatch_context* context, int objective, int64_t size,
                                  pinmatch_goal** goal) {
  return make_handle(context, goal, [&] {
    constexpr std::array objectives{Goal::Objective::none, Goal::Objective::minimize,
                                    Goal::Objective::maximize};
    constexpr std::array sizes{Goal::Size::perfect, Goal::Size::largest, Goal::Size::any};  // from -1 down
    if (objective < 0 || objective >= std::ssize(objectives))
      throw InvalidInput("there is no objective " + std::to_string(objective));
    if (size < -std::ssize(sizes)) throw InvalidInput("there is no size " + std::to_string(size));
    return pinmatch_goal{{objectives[static_cast<size_t>(objective)],
                          size < 0 ? sizes[static_cast<size_t>(-1 - size)] : Goal::Size::exact,
                          std::max<int64_t>(size, 0)}};
  });
}

pinmatch_status pinmatch_goal_set_weight(pinmatch_context* context, pinmatch_goal* goal, const int64_t* least,
                                         const int64_t* most) {
  return guarded(context, [&] { given(goal, "the goal").goal.weight = range_of(least, most); });
}

pinmatch_status pinmatch_goal_set_count(pinmatch_context* context, pinmatch_goal* goal, int64_t colour,
                                        const int64_t* least, const int64_t* most) {
  return guarded(context, [&] { given(goal, "the goal").goal.counts[colour] = range_of(least, most); });
}

void pinmatch_goal_free(pinmatch_goal* goal) { delete goal; }
