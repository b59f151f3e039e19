#include "engine/matching/primal/exchanges.hpp"

#include <cassert>
#include <utility>

namespace pinmatch::engine {
namespace {

constexpr std::size_t deepest = 2000;  // of either recursion, so that the stack of a thread holds it

}  // namespace

Exchanges::Exchanges(const Model& model, const Adjacency& adjacency, const DualBound& bound, Run& run)
    : model_(&model),
      adjacency_(&adjacency),
      bound_(&bound),
      poll_(run),
      edge_at_(model_->vertices, no_edge),
      is_used_(model_->vertices),
      scratch_(model_->rows.size()),
      queue_(model_->vertices) {
  for (const EdgeIndex index : bound.matching)
    edge_at_[model_->edges[index].u] = edge_at_[model_->edges[index].v] = index;
}

Vertex Exchanges::other_end(EdgeIndex edge, Vertex vertex) const {
  return model_->edges[edge].u ^ model_->edges[edge].v ^ vertex;
}

// An exchange that changes no row with a range is of no use, since it lowers no cost either.
void Exchanges::record(Wide most_price) {
  Wide cost = 0;
  for (const auto [vertex, edge] : path_) {
    for (const auto& [index, sign] : {std::pair(edge, 1), std::pair(edge_at_[vertex], -1)}) {
      if (index == no_edge || model_->edges[index].u != vertex) continue;
      model_->for_each_entry(model_->edges[index],
                             [&, by = sign](std::uint32_t row, Wide entry) { scratch_[row] += by * entry; });
      cost += sign * model_->cost(model_->edges[index]);
    }
  }
  spend(4 * path_.size() + scratch_.size() + 16);
  const auto first_sum = static_cast<std::uint32_t>(row_sums_.size());
  Wide price = bound_->multipliers.scale * cost;
  for (std::size_t row = 0; row < scratch_.size(); ++row) {
    if (model_->rows[row].is_open()) scratch_[row] = 0;
    if (scratch_[row] == 0) continue;
    price += bound_->multipliers.of_rows[row] * scratch_[row];
    row_sums_.push_back({std::exchange(scratch_[row], 0), row});
  }
  assert(price >= 0);
  if (2 * price > most_price || row_sums_.size() == first_sum) return row_sums_.resize(first_sum);
  const auto first_vertex = static_cast<std::uint32_t>(touched_.size());
  touched_.insert(touched_.end(), path_.begin(), path_.end());
  exchanges_.push_back({2 * price, cost, first_vertex, static_cast<std::uint32_t>(touched_.size()), first_sum,
                        static_cast<std::uint32_t>(row_sums_.size())});
}

void Exchanges::reach(Vertex hole, Wide distance, std::vector<Wide>& distances) {
  if (distance >= distances[hole]) return;
  if (std::exchange(distances[hole], distance) > slack_) reached_.push_back(hole);
  queue_.set(hole, distance);
  spend(4);
}

// Reaches the holes that can go on by an edge to this vertex, from where the distance is so much.
void Exchanges::reach_by(Vertex vertex, Wide distance, std::vector<Wide>& distances) {
  spend((*adjacency_)[vertex].size());
  for (const auto [hole, edge] : (*adjacency_)[vertex]) {
    if (edge == edge_at_[vertex] || edge_at_[hole] == no_edge) continue;
    if (!is_cycle_ || (hole > start_ && model_->edges[edge_at_[hole]].u >= start_))
      reach(hole, distance + reduced_costs_[edge], distances);
  }
}

// Dijkstra's algorithm, backwards. It lets a walk repeat vertices, so the distances are lower bounds.
void Exchanges::spread(std::vector<Wide>& distances) {
  while (!queue_.empty()) {
    const auto [distance, hole] = queue_.first();
    queue_.erase(hole);
    reach_by(other_end(edge_at_[hole], hole), distance, distances);
  }
}

void Exchanges::measure_paths() {
  is_cycle_ = false;
  to_end_.assign(edge_at_.size(), slack_ + 1);
  for (Vertex vertex = 0; vertex < edge_at_.size(); ++vertex) {
    if (edge_at_[vertex] == no_edge) {
      reach_by(vertex, 0, to_end_);
    } else if (model_->is_optional(vertex)) {
      reach(vertex, -bound_->duals.potentials[vertex], to_end_);
    }
  }
  spread(to_end_);
  reached_.clear();
}

// The hole has lost its edge, or had none. Each cycle is listed from its lowest vertex, and each path from
// its lower end.
void Exchanges::extend(Vertex hole, Wide slack) {
  spend((*adjacency_)[hole].size() + 4);
  if (path_.size() > 2 * deepest) last_step_ = 0;
  const std::vector<Wide>& distances = is_cycle_ ? to_start_ : to_end_;
  path_.push_back({hole, no_edge});
  is_used_[hole] = 1;
  if (!is_cycle_ && hole > start_ && model_->is_optional(hole) && -bound_->duals.potentials[hole] <= slack)
    record(slack_);
  for (const auto [to, edge] : (*adjacency_)[hole]) {
    if (reduced_costs_[edge] > slack || edge == edge_at_[hole] || steps_ > last_step_) continue;
    const bool is_end = is_cycle_ ? to == start_ : edge_at_[to] == no_edge && to > start_;
    const Vertex next = edge_at_[to] == no_edge ? no_vertex : other_end(edge_at_[to], to);
    if (!is_end && (is_used_[to] != 0 || next == no_vertex || distances[next] > slack - reduced_costs_[edge]))
      continue;
    path_.back().edge = edge;
    path_.push_back({to, edge});
    if (is_end) {
      record(slack_);
    } else {
      is_used_[to] = 1;
      extend(next, slack - reduced_costs_[edge]);
      is_used_[to] = 0;
    }
    path_.pop_back();
  }
  is_used_[hole] = 0;
  path_.pop_back();
}

void Exchanges::start_from(Vertex start) {
  start_ = start;
  is_cycle_ = false;
  if (edge_at_[start] == no_edge) return extend(start, slack_);
  const Vertex mate = other_end(edge_at_[start], start);
  is_used_[start] = 1;
  if (const Wide left = slack_ + bound_->duals.potentials[start]; model_->is_optional(start) && left >= 0) {
    path_.push_back({start, no_edge});
    extend(mate, left);
    path_.pop_back();
  }
  if (start < mate) {
    is_cycle_ = true;
    reach_by(start, 0, to_start_);
    spread(to_start_);
    if (to_start_[mate] <= slack_) extend(mate, slack_);
    for (const Vertex hole : reached_) to_start_[hole] = slack_ + 1;
    reached_.clear();
  }
  is_used_[start] = 0;
}

bool Exchanges::add_all(std::span<const Wide> reduced_costs, Wide cutoff, double most_steps) {
  reduced_costs_ = reduced_costs;
  slack_ = bound_->slack(cutoff);
  last_step_ = steps_ + static_cast<std::uint64_t>(std::min(most_steps, most_listing_steps));
  to_start_.assign(edge_at_.size(), slack_ + 1);
  measure_paths();
  for (Vertex start = 0; start < edge_at_.size() && steps_ <= last_step_; ++start) start_from(start);
  return steps_ <= last_step_;
}

void Exchanges::add_differences(std::span<const EdgeIndex> matching) {
  std::vector<EdgeIndex> new_edge_at(edge_at_.size(), no_edge);
  for (const EdgeIndex index : matching)
    new_edge_at[model_->edges[index].u] = new_edge_at[model_->edges[index].v] = index;
  std::vector<bool> is_seen(edge_at_.size());
  const auto visit = [&](Vertex vertex) {
    if (!is_seen[vertex]) path_.push_back({vertex, new_edge_at[vertex]});
    is_seen[vertex] = true;
  };
  for (Vertex start = 0; start < edge_at_.size(); ++start) {
    if (is_seen[start] || edge_at_[start] == new_edge_at[start]) continue;
    visit(start);
    for (std::size_t next = 0; next < path_.size();) {  // it grows
      const Vertex vertex = path_[next++].vertex;
      for (const EdgeIndex edge : {edge_at_[vertex], new_edge_at[vertex]}) {
        if (edge != no_edge) visit(other_end(edge, vertex));
      }
    }
    record(Wide{1} << 126U);
    path_.clear();
  }
  spend(edge_at_.size());
}

bool Exchanges::is_free(const Exchange& exchange) {
  for (std::uint32_t place = exchange.first_vertex; place < exchange.end_vertex; ++place, ++steps_) {
    if (is_used_[touched_[place].vertex] != 0) return false;
  }
  return true;
}

// Takes it, or with a sign of -1 gives it back. This leaves its vertices unmarked.
void Exchanges::apply(const Exchange& exchange, int sign) {
  cost_ += sign * exchange.cost;
  for (std::uint32_t place = exchange.first_sum; place < exchange.end_sum; ++place) {
    const auto& [change, row] = row_sums_[place];
    const Row& range = model_->rows[row];
    broken_rows_ -= sums_[row] < range.least || sums_[row] > range.most ? 1 : 0;
    sums_[row] += sign * change;
    broken_rows_ += sums_[row] < range.least || sums_[row] > range.most ? 1 : 0;
  }
  spend(2 + exchange.end_sum - exchange.first_sum);
  sign > 0 ? chosen_.push_back(&exchange) : chosen_.pop_back();
}

void Exchanges::keep_if_better() {
  if (broken_rows_ > 0 || (incumbent_->best && cost_ >= incumbent_->best->cost)) return;
  std::vector<EdgeIndex> edge_at = edge_at_;
  for (const Exchange* exchange : chosen_) {
    for (std::uint32_t place = exchange->first_vertex; place < exchange->end_vertex; ++place)
      edge_at[touched_[place].vertex] = touched_[place].edge;
  }
  std::vector<EdgeIndex> matching;
  for (Vertex vertex = 0; vertex < edge_at.size(); ++vertex) {
    if (edge_at[vertex] != no_edge && model_->edges[edge_at[vertex]].u == vertex)
      matching.push_back(edge_at[vertex]);
  }
  spend(4 * edge_at.size());
  incumbent_->offer(*model_, matching);
  slack_ = incumbent_->is_done() ? -1 : std::min(slack_, bound_->slack(cost_ - model_->objective.costs.step));
}

// Where the goal needs many exchanges, each that brings it nearer is taken.
void Exchanges::try_greedily() {
  const auto distance = [&] {
    double total = 0;
    for (std::size_t row = 0; row < sums_.size(); ++row)
      total +=
          to_double(model_->rows[row].distance_to(sums_[row])) / to_double(model_->entries_of(row).typical);
    spend(2 * sums_.size());
    return total;
  };
  double least = distance();
  for (const Exchange& exchange : exchanges_) {
    if (least == 0 || !is_free(exchange)) continue;
    apply(exchange, 1);
    if (const double now = distance(); now < least) {
      least = now;
      mark(exchange, 1);
    } else {
      apply(exchange, -1);
    }
  }
  keep_if_better();
  while (!chosen_.empty()) {
    mark(*chosen_.back(), 0);
    apply(*chosen_.back(), -1);
  }
}

void Exchanges::mark(const Exchange& exchange, std::uint8_t is_used) {
  for (std::uint32_t place = exchange.first_vertex; place < exchange.end_vertex; ++place)
    is_used_[touched_[place].vertex] = is_used;
  spend((exchange.end_vertex - exchange.first_vertex) / 2);
}

// The exchanges are in descending order of price, and each combination is tried from its dearest down. So the
// dear ones, which most often clash, are passed over once, and the cheap ones come last.
void Exchanges::try_from(std::size_t first, Wide price) {
  keep_if_better();
  if (chosen_.size() > deepest) last_step_ = 0;
  const Exchange* const last = chosen_.empty() ? nullptr : chosen_.back();
  bool is_marked = false;
  for (std::size_t index = exchanges_.size(); index-- > first && steps_ <= last_step_;) {
    const Exchange& exchange = exchanges_[index];
    if (price + exchange.price > slack_) break;
    if (last != nullptr && !std::exchange(is_marked, true)) mark(*last, 1);
    if (!is_free(exchange)) continue;
    apply(exchange, 1);
    try_from(index + 1, price + exchange.price);
    apply(exchange, -1);
  }
  if (is_marked) mark(*last, 0);
}

bool Exchanges::combine(Wide cutoff, double most_steps, Incumbent& incumbent) {
  const auto is_cheaper = [](const Exchange& a, const Exchange& b) {
    return std::pair(a.price, a.first_vertex) < std::pair(b.price, b.first_vertex);
  };
  std::ranges::sort(exchanges_, is_cheaper);
  spend(8 * exchanges_.size());
  incumbent_ = &incumbent;
  slack_ = bound_->slack(cutoff);
  cost_ = cost_of(*model_, bound_->matching);
  sums_ = sums_of(*model_, bound_->matching);
  broken_rows_ = 0;
  for (std::size_t row = 0; row < sums_.size(); ++row)
    broken_rows_ += model_->rows[row].distance_to(sums_[row]) > 0 ? 1 : 0;
  try_greedily();
  std::ranges::reverse(exchanges_);
  last_step_ = steps_ + static_cast<std::uint64_t>(most_steps);
  try_from(0, 0);
  return slack_ < 0 || steps_ <= last_step_;
}

double cross_mix(const Model& model, const Adjacency& adjacency, const Relaxation& relaxation,
                 Incumbent& incumbent, Run& run) {
  constexpr double crossing_steps = 0x1p12;
  Exchanges exchanges(model, adjacency, relaxation.bound(), run);
  for (const auto& [share, edges] : relaxation.mix()) exchanges.add_differences(edges_within(model, *edges));
  // A solution above the cutoff is still worth having, until there is a better one.
  const Magnitude& costs = model.objective.costs;
  const Wide any_cost = model.fixed_cost + costs.largest * static_cast<Wide>(model.pairs());
  exchanges.combine(incumbent.best ? incumbent.best->cost - costs.step : any_cost, crossing_steps, incumbent);
  return static_cast<double>(exchanges.steps());
}

}  // namespace pinmatch::engine
