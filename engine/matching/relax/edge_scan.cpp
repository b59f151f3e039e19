#include "engine/matching/relax/edge_scan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#include "engine/matching/relax/shortlists.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch::engine {
namespace {

constexpr std::size_t most_kinds_apart = 16;  // with more colours, the lists would be most of the graph

// Calls `visit` with the index, the ends and the reduced cost of each edge but the loops, as far as the
// potentials give that.
template <class Number, bool has_rows, class Visit>
void scan_as(const Formulation& formulation, const Multipliers& multipliers,
             std::span<const Wide> wide_potentials, Run& run, Visit visit) {
  constexpr std::size_t block = 1U << 14U;
  const auto number = [](Wide value) {
    if constexpr (std::is_same_v<Number, double>) {
      return to_double(value);
    } else {
      return static_cast<Number>(value);
    }
  };
  const Multigraph& graph = formulation.graph();
  const Model& frame = formulation.frame();
  std::vector<Number> potentials(wide_potentials.size());
  std::ranges::transform(wide_potentials, potentials.begin(), number);
  const auto doubled = [&](std::uint32_t row) {
    return number(row == no_row ? 0 : 2 * multipliers.of_rows[row]);
  };
  const Number per_cost = number(2 * multipliers.scale * frame.objective.sign);
  const Number per_weight = doubled(frame.weight_row);
  std::vector<Number> by_row(std::max(frame.colours, 1U), doubled(frame.size_row));
  for (std::uint32_t row = 0; row < frame.colours; ++row) by_row[row] += doubled(row);
  const auto left = static_cast<Vertex>(graph.left_vertices());
  const std::span<const std::uint32_t> colours = formulation.colour_rows();
  const std::span<const Multigraph::Edge> edges = graph.edges();
  const detail::CostColumn cost_of_edge = detail::GraphAccess::costs(graph);
  ProgressPoll poll(run);
  for (std::size_t first = 0; first < edges.size(); first += block, poll.step(block)) {
    const auto end = static_cast<std::uint32_t>(std::min(first + block, edges.size()));
    for (auto index = static_cast<std::uint32_t>(first); index < end; ++index) {
      const auto u = static_cast<Vertex>(edges[index].u);
      const Vertex v = left + static_cast<Vertex>(edges[index].v);
      Number reduced = per_cost * static_cast<Number>(cost_of_edge(index)) - potentials[u] - potentials[v];
      if constexpr (has_rows)
        reduced += per_weight * static_cast<Number>(edges[index].value) +
                   by_row[colours.empty() ? 0 : colours[index]];
      if (u != v) visit(index, u, v, reduced);
    }
  }
}

template <class Number, class Visit>
void scan_in(const Formulation& formulation, const Multipliers& multipliers, std::span<const Wide> potentials,
             Run& run, Visit visit) {
  multipliers.of_rows.empty() ? scan_as<Number, false>(formulation, multipliers, potentials, run, visit)
                              : scan_as<Number, true>(formulation, multipliers, potentials, run, visit);
}

// No edge's price is further from 0.
Wide largest_price(const Model& frame, const Multipliers& multipliers) {
  Wide of_colours = 0;
  Wide total = multipliers.scale * frame.objective.costs.largest;
  for (std::size_t row = 0; row < frame.rows.size(); ++row) {
    const Wide own =
        std::max(multipliers.of_rows[row], -multipliers.of_rows[row]) * frame.entries_of(row).largest;
    row < frame.colours ? of_colours = std::max(of_colours, own) : total += own;
  }
  return total + of_colours;
}

// Visits each edge whose reduced cost, as a double, is at most what `limit` gives for it and its ends; and
// perhaps others.
template <class Ceiling, class Visit>
void scan_edges(const Formulation& formulation, const Multipliers& multipliers,
                std::span<const Wide> potentials, Run& run, Ceiling limit, Visit visit) {
  Wide largest = largest_price(formulation.frame(), multipliers);
  for (const Wide potential : potentials) largest = std::max({largest, potential, -potential});
  // Few edges pass, so 128 bits are needed only for those that do so in doubles. A reduced cost takes a dozen
  // roundings of numbers below 4 * largest.
  const double rounding = to_double(largest) * 0x1p-46;
  if (largest < Wide{1} << 60U) {
    return scan_in<std::int64_t>(formulation, multipliers, potentials, run,
                                 [=](std::uint32_t edge, Vertex u, Vertex v, std::int64_t reduced) {
                                   if (static_cast<double>(reduced) <= limit(edge, u, v))
                                     visit(edge, u, v, reduced);
                                 });
  }
  scan_in<double>(formulation, multipliers, potentials, run,
                  [&](std::uint32_t edge, Vertex u, Vertex v, double rounded) {
                    if (rounded - rounding <= limit(edge, u, v))
                      visit(edge, u, v,
                            2 * price_of(formulation.frame(), multipliers, formulation.edge(edge)) -
                                potentials[u] - potentials[v]);
                  });
}

Multipliers costs_alone(const Formulation& formulation) {
  return {1, std::vector<Wide>(formulation.frame().rows.size())};
}

}  // namespace

std::vector<std::uint32_t> cheap_edges(const Formulation& formulation, std::span<const Wide> potentials,
                                       std::size_t for_each_vertex, Run& run) {
  const auto vertices = static_cast<std::size_t>(formulation.graph().vertices());
  const std::size_t kinds =
      formulation.colours().size() < most_kinds_apart ? formulation.colours().size() + 1 : 1;
  Shortlists lists(vertices * kinds, std::max<std::size_t>(1, (for_each_vertex + kinds / 2 + 1) / kinds));
  const auto scan = [&](auto list_of) {
    scan_edges(
        formulation, costs_alone(formulation), potentials, run,
        [worst = lists.worst(), list_of](std::uint32_t edge, Vertex u, Vertex v) {
          return std::max(worst[list_of(edge, u)], worst[list_of(edge, v)]);
        },
        [&lists, list_of](std::uint32_t edge, Vertex u, Vertex v, auto reduced) {
          lists.offer({list_of(edge, u), list_of(edge, v)}, key_of(reduced, edge), edge);
        });
  };
  if (kinds == 1) {
    scan([](std::uint32_t /*edge*/, Vertex end) { return std::size_t{end}; });
  } else {
    scan([kinds, colours = formulation.colour_rows()](std::uint32_t edge, Vertex end) {
      return end * kinds + colours[edge];
    });
  }
  return lists.edges();
}

void fit_side(const Formulation& formulation, bool is_left, const std::vector<bool>& known,
              std::vector<Wide>& potentials, Run& run) {
  std::vector<double> least(potentials.size(), HUGE_VAL);
  const std::vector<std::uint8_t> is_known(known.begin(), known.end());
  scan_edges(
      formulation, costs_alone(formulation), potentials, run,
      [&](std::uint32_t /*edge*/, Vertex u, Vertex v) {
        return is_known[is_left ? v : u] != 0 ? least[is_left ? u : v] : -HUGE_VAL;
      },
      [&](std::uint32_t /*edge*/, Vertex u, Vertex v, auto reduced) {
        least[is_left ? u : v] = std::min(least[is_left ? u : v], static_cast<double>(reduced));
      });
  for (std::size_t vertex = 0; vertex < least.size(); ++vertex) {
    if (least[vertex] != HUGE_VAL) potentials[vertex] += static_cast<Wide>(least[vertex]);
  }
}

std::vector<std::uint32_t> violated_edges(const Formulation& formulation, const DualBound& bound,
                                          std::size_t for_each_vertex, Run& run) {
  const problems::SharedPrices shared(bound.duals.sets);
  Shortlists lists(bound.duals.potentials.size(), for_each_vertex);
  scan_edges(
      formulation, bound.multipliers, bound.duals.potentials, run, [](auto...) { return -1.0; },
      [&](std::uint32_t edge, Vertex u, Vertex v, auto reduced) {
        const Wide whole = reduced + shared(u, v);
        if (whole >= 0) return;
        lists.offer({u, v}, key_of(whole, edge), edge);
      });
  return lists.edges();
}

std::vector<RatedEdge> edges_within_slack(const Formulation& formulation, const DualBound& bound, Wide slack,
                                          Run& run) {
  const problems::SharedPrices shared(bound.duals.sets);
  std::vector<RatedEdge> edges;
  scan_edges(
      formulation, bound.multipliers, bound.duals.potentials, run,
      [most = to_double(slack)](auto...) { return most; },
      [&](std::uint32_t edge, Vertex u, Vertex v, auto reduced) {
        if (const Wide whole = reduced + shared(u, v); whole <= slack) edges.push_back({whole, edge});
      });
  return edges;
}

}  // namespace pinmatch::engine
