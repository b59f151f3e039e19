#include "engine/matching/model/proof.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

namespace pinmatch::engine {
namespace {

// Calls `visit` with each number of the step that may be scaled.
template <class Visit>
void for_each_number(MatchCertificate::Step& step, Visit visit) {
  visit(step.modulus);
  visit(step.weight_price);
  visit(step.edge_price);
  for (auto& [colour, price] : step.colour_prices) visit(price);
  for (Wide& potential : step.potentials) visit(potential);
  for (Wide& price : step.sets.prices) visit(price);
}

void make_numbers_small(MatchCertificate::Step& step) {
  if (step.modulus != 0) {
    step.edge_price = problems::residue(step.edge_price, step.modulus);
    for (auto& [colour, price] : step.colour_prices) price = problems::residue(price, step.modulus);
    for (Wide& potential : step.potentials) potential = problems::residue(potential, step.modulus);
  }
  std::erase_if(step.colour_prices, [](const auto& entry) { return entry.second == 0; });
  bool are_even = true;
  for_each_number(step, [&](Wide number) { are_even = are_even && number % 2 == 0; });
  if (are_even) for_each_number(step, [](Wide& number) { number /= 2; });
}

// Whether the verifier's 128 bits hold the products of this price with the user's weights and offsets.
bool is_checkable(Wide weight_price, const Multigraph& graph) {
  const Wide size = std::max(weight_price, -weight_price);
  if (size <= Wide{1} << 26U) return true;
  const Wide heaviest = (Wide{1} << 90U) / size;
  return size <= Wide{1} << 58U && std::ranges::all_of(graph.edges(), [&](const Multigraph::Edge& edge) {
           return -heaviest <= edge.value && edge.value <= heaviest;
         });
}

}  // namespace

// Fixing an edge removes its ends, and keeps the other vertices in order.
std::vector<Vertex> Proof::graph_vertices(const Model& model) const {
  std::vector<Vertex> vertices(static_cast<std::size_t>(formulation_->graph().vertices()));
  std::iota(vertices.begin(), vertices.end(), 0U);
  for (const std::uint32_t original : model.taken) {
    const Edge edge = formulation_->edge(original);
    vertices[edge.u] = vertices[edge.v] = no_vertex;
  }
  std::erase(vertices, no_vertex);
  assert(vertices.size() == model.vertices);
  return vertices;
}

Proof::Step& Proof::add_step(MatchCertificate::Kind kind, const Model& model, const Multipliers& multipliers,
                             const std::vector<Wide>& potentials, const MatchCertificate::NestedSets& sets) {
  const auto order = static_cast<std::size_t>(formulation_->graph().vertices());
  const std::vector<std::int64_t>& colours = formulation_->colours();
  reservations_.emplace_back(run_->memory(), static_cast<double>(32 * order + 64 * colours.size() + 512),
                             "The certificate");
  const auto doubled = [&](std::size_t row) { return row == no_row ? 0 : 2 * multipliers.of_rows[row]; };
  Step& step = certificate_.steps.emplace_back(Step{kind});
  step.weight_price = doubled(model.weight_row);
  is_checkable_ = is_checkable_ && is_checkable(step.weight_price, formulation_->given_graph());
  if (!is_checkable_) return step;

  // A certificate cannot price the colours that the goal does not list, so it charges every edge that much.
  const Wide unlisted = model.has_colours() ? doubled(colours.size()) : 0;
  for (std::size_t row = 0; row < colours.size(); ++row) {
    if (doubled(row) != unlisted)
      step.colour_prices.emplace_hint(step.colour_prices.end(), colours[row], doubled(row) - unlisted);
  }
  const Offsets& offsets = formulation_->weight_offsets();
  step.edge_price = unlisted + doubled(model.size_row) - step.weight_price * offsets.per_edge;

  step.potentials.resize(order);
  step.sets = {sets.prices, sets.parents, std::vector<std::int32_t>(sets.prices.empty() ? 0 : order, -1)};
  const std::vector<Vertex> vertices = graph_vertices(model);
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    step.potentials[vertices[vertex]] = potentials[vertex];
    if (!sets.prices.empty()) step.sets.innermost[vertices[vertex]] = sets.innermost[vertex];
  }
  // No other edge is left at the ends of a fixed one, so one end can bear its whole price.
  for (const std::uint32_t original : model.taken) {
    const Edge edge = formulation_->edge(original);
    step.potentials[edge.u] = 2 * price_of(model, multipliers, edge);
  }
  for (std::size_t vertex = 0; vertex < offsets.per_vertex.size(); ++vertex)
    step.potentials[vertex] += step.weight_price * offsets.per_vertex[vertex];
  return step;
}

void Proof::add_prices(const Model& model, const Multipliers& multipliers, const Duals& duals) {
  assert(multipliers.scale == 0);
  if (is_recording())
    add_step(MatchCertificate::Kind::prices, model, multipliers, duals.potentials, duals.sets);
}

std::string Proof::refute_by_prices(const Model& model, const Multipliers& multipliers, const Duals& duals,
                                    Wide least) {
  if (!is_recording()) return {};
  add_prices(model, multipliers, duals);
  // A bound that was rounded up to the lattice has no certificate.
  is_complete_ = 2 * price_of_ranges(model, multipliers) < duals.total;
  return is_checkable_ ? bound_reason(*formulation_, model, multipliers, least) : "";
}

std::string Proof::refute_by_congruence(const Model& model, const Multipliers& multipliers,
                                        const std::vector<Wide>& potentials, Wide modulus) {
  if (!is_recording()) return {};
  add_step(MatchCertificate::Kind::congruence, model, multipliers, potentials, {}).modulus = 2 * modulus;
  is_complete_ = true;
  const Wide base = std::accumulate(potentials.begin(), potentials.end(), Wide{0}) / 2;
  return congruence_reason(*formulation_, model, multipliers, base, modulus);
}

std::string Proof::refute_by_congruences() const {
  if (!is_recording()) return {};
  return "Each choice of totals within the goal's ranges breaks a congruence that holds for every " +
         problems::kind_of_matching(formulation_->goal()) + ".";
}

std::string Proof::refute_by_barrier(const Model& model, std::span<const Vertex> barrier) {
  if (!is_recording()) return {};
  const std::vector<Vertex> vertices = graph_vertices(model);
  Step& step = certificate_.steps.emplace_back(Step{MatchCertificate::Kind::barrier});
  for (const Vertex vertex : barrier) step.barrier.push_back(vertices[vertex]);
  is_complete_ = true;
  return no_matching_reason(model, barrier.size());
}

// A colour that no edge has may have no name in a file. Its price does not matter if none of it is wanted.
// Otherwise there is a simpler proof, as there is for a count that no matching has room for.
void Proof::forget_absent_colours() {
  const std::vector<std::int64_t>& colours = formulation_->colours();
  if (colours.empty()) return;
  const Multigraph& graph = formulation_->given_graph();
  std::vector<bool> is_present(colours.size() + 1);
  for (std::uint32_t edge = 0; edge < graph.edges().size(); ++edge)
    is_present[formulation_->edge(edge).colour] = true;
  for (std::size_t row = 0; row < colours.size(); ++row) {
    const std::int64_t wanted = formulation_->goal().counts.at(colours[row]).least.value_or(0);
    if (wanted > (is_present[row] ? problems::most_edges(graph) : 0))
      certificate_.steps = {{MatchCertificate::Kind::size}};
    if (is_present[row]) continue;
    for (Step& step : certificate_.steps) step.colour_prices.erase(colours[row]);
  }
}

std::optional<MatchCertificate> Proof::take_certificate() {
  if (!std::exchange(is_complete_, false) || !is_checkable_) return std::nullopt;
  forget_absent_colours();
  for (Step& step : certificate_.steps) make_numbers_small(step);
  return std::move(certificate_);
}

}  // namespace pinmatch::engine
