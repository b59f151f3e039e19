#include "engine/matching/presolve/proof.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace pinmatch::engine {
namespace {

// Calls `visit` with each number of the step that may be scaled.
template <class Visit>
void for_each_number(MatchCertificate::Step& step, Visit visit) {
  visit(step.modulus);
  visit(step.weight_price);
  for (auto& [colour, price] : step.colour_prices) visit(price);
  for (Wide& potential : step.potentials) visit(potential);
  for (Wide& price : step.sets.prices) visit(price);
}

void make_numbers_small(MatchCertificate::Step& step) {
  if (step.modulus != 0) {
    for (auto& [colour, price] : step.colour_prices) price = problems::residue(price, step.modulus);
    for (Wide& potential : step.potentials) potential = problems::residue(potential, step.modulus);
  }
  std::erase_if(step.colour_prices, [](const auto& entry) { return entry.second == 0; });
  bool are_even = true;
  for_each_number(step, [&](Wide number) { are_even = are_even && number % 2 == 0; });
  if (are_even) for_each_number(step, [](Wide& number) { number /= 2; });
}

}  // namespace

std::vector<std::int64_t> edge_prices(const Problem& problem, const Multipliers& prices) {
  assert(problem.by_colour);
  std::vector<std::int64_t> values = values_of(problem);
  for (std::int64_t& value : values) value = prices[static_cast<std::size_t>(value)];
  return values;
}

Wide price_of_goal(const Problem& problem, const Multipliers& prices) {
  Wide price = 0;
  for (std::size_t i = 0; i < prices.size(); ++i) price += prices[i] * problem.constraints[i].target;
  return price;
}

Proof::Proof(const Multigraph& graph, const Counts& counts, Run& run) : graph_(&graph), run_(&run) {
  for (const auto& [colour, count] : counts.by_colour) {
    colours_.push_back(colour);
    is_wanted_.push_back(count > 0);
  }
}

std::pair<std::size_t, std::size_t> Proof::ends_of(std::uint32_t original) const {
  const Multigraph::Edge& edge = graph_->edges()[original];
  return {static_cast<std::size_t>(edge.u), static_cast<std::size_t>(graph_->left_vertices() + edge.v)};
}

// Fixing an edge removes its ends, and keeps the other vertices in order.
std::vector<Vertex> Proof::graph_vertices(const Problem& problem) const {
  std::vector<Vertex> vertices(static_cast<std::size_t>(graph_->vertices()));
  std::iota(vertices.begin(), vertices.end(), 0U);
  for (const std::uint32_t original : problem.taken) {
    const auto [u, v] = ends_of(original);
    vertices[u] = vertices[v] = no_vertex;
  }
  std::erase(vertices, no_vertex);
  assert(vertices.size() == problem.vertices);
  return vertices;
}

Proof::Step& Proof::add_step(MatchCertificate::Kind kind, const Problem& problem, const Multipliers& prices,
                             const std::vector<Wide>& potentials, const MatchCertificate::NestedSets& sets) {
  const auto order = static_cast<std::size_t>(graph_->vertices());
  reservations_.emplace_back(run_->memory(), static_cast<double>(32 * order + 64 * colours_.size() + 512),
                             "The certificate");
  Step& step = certificate_.steps.emplace_back(Step{kind});
  // The colours that the goal does not list must be free of charge, so their price moves onto the vertices.
  const Wide shift = problem.by_colour ? prices.back() : 0;
  if (!problem.by_colour) step.weight_price = 2 * Wide{prices.front()};
  for (std::size_t i = 0; i < colours_.size(); ++i) {
    if (prices[i] != shift)
      step.colour_prices.emplace_hint(step.colour_prices.end(), colours_[i], 2 * (prices[i] - shift));
  }
  step.potentials.resize(order);
  step.sets = {sets.prices, sets.parents, std::vector<std::int32_t>(sets.prices.empty() ? 0 : order, -1)};
  const std::vector<Vertex> vertices = graph_vertices(problem);
  for (Vertex vertex = 0; vertex < problem.vertices; ++vertex) {
    const int shares = !problem.bipartite ? 1 : vertex < problem.pairs() ? 2 : 0;
    step.potentials[vertices[vertex]] = potentials[vertex] - shares * shift;
    if (!sets.prices.empty()) step.sets.innermost[vertices[vertex]] = sets.innermost[vertex];
  }
  // No other edge is left at the ends of a fixed one, so one end can bear its whole price.
  for (const std::uint32_t original : problem.taken) {
    const std::int64_t value = graph_->edges()[original].value;
    const auto colour = step.colour_prices.find(graph_->colour(original));
    step.potentials[ends_of(original).first] =
        step.weight_price * value + (colour == step.colour_prices.end() ? 0 : colour->second);
  }
  return step;
}

void Proof::add_prices(const Problem& problem, const Multipliers& prices, const Duals& duals) {
  if (!is_recording()) return;
  add_step(MatchCertificate::Kind::prices, problem, prices, duals.potentials, duals.sets);
  is_complete_ = 2 * price_of_goal(problem, prices) < duals.total;
}

void Proof::add_congruence(const Problem& problem, const Multipliers& prices,
                           const std::vector<Wide>& potentials, Wide modulus) {
  if (!is_recording()) return;
  add_step(MatchCertificate::Kind::congruence, problem, prices, potentials, {}).modulus = 2 * modulus;
  is_complete_ = true;
}

void Proof::add_barrier(const Problem& problem, std::span<const Vertex> barrier) {
  if (!is_recording()) return;
  const std::vector<Vertex> vertices = graph_vertices(problem);
  Step& step = certificate_.steps.emplace_back(Step{MatchCertificate::Kind::barrier});
  for (const Vertex vertex : barrier) step.barrier.push_back(vertices[vertex]);
  is_complete_ = true;
}

void Proof::add_size() {
  certificate_.steps.push_back({MatchCertificate::Kind::size});
  is_complete_ = true;
}

// A colour that no edge has may have no name in a file. Its price does not matter if none of it is wanted,
// and otherwise there is a simpler proof.
void Proof::forget_absent_colours() {
  if (colours_.empty()) return;
  std::vector<bool> is_present(colours_.size());
  for (std::size_t index = 0; index < graph_->edges().size(); ++index) {
    const auto colour = std::ranges::lower_bound(colours_, graph_->colour(index));
    if (colour != colours_.end() && *colour == graph_->colour(index))
      is_present[static_cast<std::size_t>(colour - colours_.begin())] = true;
  }
  for (std::size_t i = 0; i < colours_.size(); ++i) {
    if (is_present[i]) continue;
    if (is_wanted_[i]) certificate_.steps = {{MatchCertificate::Kind::size}};
    for (Step& step : certificate_.steps) step.colour_prices.erase(colours_[i]);
  }
}

std::optional<MatchCertificate> Proof::take_certificate() {
  if (!std::exchange(is_complete_, false)) return std::nullopt;
  forget_absent_colours();
  for (Step& step : certificate_.steps) make_numbers_small(step);
  return std::move(certificate_);
}

}  // namespace pinmatch::engine
