#include "engine/matching/primal/walk_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace pinmatch::engine {

namespace {

constexpr float left_out = std::numeric_limits<float>::max();

std::vector<float> centred_weights(const Model& model) {
  const auto pairs = static_cast<Wide>(model.pairs());
  const Wide target = model.rows.front().target();
  const Wide whole = target / pairs;
  const double fraction = to_double(target % pairs) / to_double(pairs);
  std::vector<float> costs;
  costs.reserve(model.edges.size());
  for (const Edge& edge : model.edges)
    costs.push_back(static_cast<float>(to_double(edge.weight - whole) - fraction));
  return costs;
}

// A walk would spend its time looking at edges that it hardly ever takes.
void leave_out_costly_edges(std::vector<float>& costs, const WalkGuide& guide, double room) {
  constexpr double most_rooms = 8;  // the chance of an edge falls about exponentially with its cost in rooms
  const std::size_t least_kept = guide.breadth * guide.start.size();
  if (costs.size() <= least_kept) return;
  std::vector<float> kept = costs;
  std::ranges::nth_element(kept, kept.begin() + static_cast<std::ptrdiff_t>(least_kept));
  const float ceiling = std::max(kept[least_kept], static_cast<float>(most_rooms * room));
  std::ranges::transform(costs, kept.begin(), [&](float cost) { return cost > ceiling ? left_out : cost; });
  for (const EdgeIndex index : guide.start) kept[index] = costs[index];
  costs = std::move(kept);
}

}  // namespace

// Without the odd sets, the costs stay linear in the weights.
std::vector<float> WalkGraph::reduced_costs(const WalkGuide& guide, Run& run) {
  Duals plain{0, plain_potentials(guide.bound->duals)};
  for (const Wide potential : plain.potentials) plain.total += potential;
  const double room = to_double(2 * guide.goal - plain.total) / static_cast<double>(model_->pairs());
  std::vector<float> costs(model_->edges.size());
  for_each_reduced_cost(
      *model_, price_edges(*model_, guide.bound->multipliers), plain, run,
      [&](std::size_t index, Wide reduced) { costs[index] = static_cast<float>(to_double(reduced) - room); });
  leave_out_costly_edges(costs, guide, room);
  room_ = room;
  if (!model_->has_colours()) cost_of_weight_ = 2 * to_double(guide.bound->multipliers.of_rows.front());
  return costs;
}

WalkGraph::WalkGraph(const Model& model, const Adjacency& adjacency, const std::optional<WalkGuide>& guide,
                     Run& run)
    : model_(&model) {
  std::vector<float> costs;
  if (guide || !model.has_colours()) costs = guide ? reduced_costs(*guide, run) : centred_weights(model);
  std::vector<std::uint32_t> colours(model.has_colours() ? model.edges.size() : 0);
  for (std::size_t index = 0; index < colours.size(); ++index) colours[index] = model.edges[index].colour;
  ProgressPoll poll(run);
  first_.reserve(model.vertices + 1);
  links_.reserve(2 * (model.edges.size() - static_cast<std::size_t>(std::ranges::count(costs, left_out))));
  for (Vertex vertex = 0; vertex < model.vertices; ++vertex) {
    for (const auto [to, edge] : adjacency[vertex]) {
      const Link link{to, edge, costs.empty() ? 0 : costs[edge], colours.empty() ? 0 : colours[edge]};
      if (link.cost != left_out) links_.push_back(link);
    }
    first_.push_back(static_cast<std::uint32_t>(links_.size()));
    poll.step(2 * adjacency[vertex].size());
  }
  if (costs.empty()) return;
  const double per_unit = 1 / typical_difference();
  for (Link& link : links_) link.cost = static_cast<float>(link.cost * per_unit);
  cost_of_weight_ *= per_unit;
  if (room_) *room_ *= per_unit;
}

// Over a sample of the vertices, the median spread of four costs: with a guide, of those nearest 0.
double WalkGraph::typical_difference() const {
  constexpr Vertex samples = 64;
  std::vector<float> differences;
  std::vector<float> costs;
  for (Vertex vertex = 0; vertex < vertices(); vertex += 1 + vertices() / samples) {
    costs.clear();
    for (const Link& link : (*this)[vertex]) costs.push_back(link.cost);
    const std::size_t kept = std::min<std::size_t>(costs.size(), 4);
    if (room_) {
      std::ranges::partial_sort(costs, costs.begin() + static_cast<std::ptrdiff_t>(kept), {},
                                [](float cost) { return std::pair(std::abs(cost), cost); });
    }
    const auto [least, most] = std::ranges::minmax(std::span(costs).first(kept));
    if (most > least) differences.push_back(most - least);
  }
  if (differences.empty()) return 1;
  std::ranges::sort(differences);
  return differences[differences.size() / 2];
}

WalkGraph::WalkGraph(const WalkGraph& whole, std::span<const Vertex> vertices, std::vector<Vertex>& numbers)
    : model_(whole.model_), cost_of_weight_(whole.cost_of_weight_), room_(whole.room_) {
  for (Vertex number = 0; number < vertices.size(); ++number) numbers[vertices[number]] = number;
  for (const Vertex vertex : vertices) {
    for (Link link : whole[vertex]) {
      link.to = numbers[link.to];
      if (link.to != no_vertex) links_.push_back(link);
    }
    first_.push_back(static_cast<std::uint32_t>(links_.size()));
  }
  for (const Vertex vertex : vertices) numbers[vertex] = no_vertex;
}

WalkGraph::Mates WalkGraph::mates_of(std::span<const EdgeIndex> matching) const {
  Mates mates(vertices());
  for (const EdgeIndex index : matching) {
    const Vertex vertex = model_->edges[index].u;
    Link link = mates[vertex] = *std::ranges::lower_bound((*this)[vertex], index, {}, &Link::edge);
    const Vertex mate = std::exchange(link.to, vertex);
    mates[mate] = link;
  }
  return mates;
}

std::vector<EdgeIndex> edges_of(const WalkGraph::Mates& mates) {
  std::vector<EdgeIndex> edges;
  edges.reserve(mates.size() / 2);
  for (Vertex vertex = 0; vertex < mates.size(); ++vertex) {
    if (vertex < mates[vertex].to) edges.push_back(mates[vertex].edge);
  }
  return edges;
}

}  // namespace pinmatch::engine
