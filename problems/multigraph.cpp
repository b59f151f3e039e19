#include "pinmatch/multigraph.hpp"
#include "problems/given_costs.hpp"
#include "problems/real_costs.hpp"
#include "problems/wide.hpp"

#include <cmath>
#include <cstdlib>
#include <string>

namespace pinmatch {
namespace {

std::int64_t checked_size(std::int64_t vertices) {
  if (vertices < 0 || vertices > Multigraph::max_vertices) {
    throw InvalidInput("the number of vertices must be from 0 to " +
                       std::to_string(Multigraph::max_vertices) + ", not " + std::to_string(vertices));
  }
  return vertices;
}

std::int32_t checked_vertex(std::int64_t vertex, std::int64_t size) {
  if (vertex < 0 || vertex >= size) {
    throw InvalidInput("there is no vertex " + std::to_string(vertex) + " among " + std::to_string(size) +
                       " numbered from 0");
  }
  return static_cast<std::int32_t>(vertex);
}

void check_length(std::size_t entries, std::size_t edges, const char* name) {
  if (entries != edges)
    throw InvalidInput("there are " + std::to_string(entries) + " " + name + " for " + std::to_string(edges) +
                       " edges");
}

}  // namespace

Multigraph Multigraph::bipartite(std::int64_t left, std::int64_t right) {
  Multigraph graph;
  graph.bipartite_ = true;
  graph.left_ = checked_size(left);
  graph.vertices_ = left + checked_size(right);
  return graph;
}

Multigraph Multigraph::general(std::int64_t vertices) {
  Multigraph graph;
  graph.vertices_ = checked_size(vertices);
  return graph;
}

std::size_t Multigraph::add_edge(std::int64_t u, std::int64_t v, std::int64_t value) {
  if (!costs_.empty() || !colours_.empty())
    throw InvalidInput("no edge can be added once costs or colours are set");
  if (edges_.size() == static_cast<std::size_t>(max_edges)) {
    throw InvalidInput("there are more than " + std::to_string(max_edges) + " edges, which is the limit");
  }
  edges_.push_back(
      {checked_vertex(u, bipartite_ ? left_ : vertices_), checked_vertex(v, vertices_ - left_), value});
  return edges_.size() - 1;
}

void Multigraph::set_colours(std::vector<std::int64_t> colours) {
  check_length(colours.size(), edges_.size(), "colours");
  colours_ = std::move(colours);
}

void Multigraph::set_costs(std::vector<std::int64_t> costs) { set_costs(std::move(costs), {}); }

void Multigraph::set_costs(std::vector<std::int64_t> costs, CostUnit unit) {
  check_length(costs.size(), edges_.size(), "costs");
  constexpr int most_exponent = 1200;
  if ((unit.base != 2 && unit.base != 10) || unit.exponent < -most_exponent ||
      unit.exponent > most_exponent || !(unit.rounding >= 0))
    throw InvalidInput(
        "a unit of cost has the base 2 or 10, an exponent from -1200 to 1200, and no negative rounding");
  costs_ = std::move(costs);
  cost_unit_ = unit;
  given_costs_.reset();
}

void Multigraph::set_real_costs(const std::vector<double>& costs) {
  problems::set_double_costs(*this, costs);
}

double Multigraph::real_cost(Integer cost) const {
  if (cost_unit_.base == 2 && !problems::is_fine_total(cost))
    return std::ldexp(static_cast<double>(cost), cost_unit_.exponent);
  // Through its digits, so that it is the nearest double.
  const auto [digits, exponent] = problems::decimal_of(*this, cost);
  return std::strtod((problems::to_text(digits) + 'e' + std::to_string(exponent)).c_str(), nullptr);
}

double Multigraph::given_cost(std::size_t edge) const {
  return real_cost(problems::given_cost_of(*this, {&edge, 1}));
}

}  // namespace pinmatch
