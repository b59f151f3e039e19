// The flow always suits the potentials on the edges: one with a negative reduced cost is full, and one with a
// positive one is empty. What is left to mend is the vertices. A negative potential asks for the upper end of
// the range and a positive one for the lower end; the potential 0 allows any load between, and the penalty
// any below.
//
// A vertex moves with the sign 1 if it seeks more pairs, and its potential then rises. With the sign -1 it
// gives up pairs, and its potential falls. The signs alternate along a path.
#include "engine/matching/oracle/path_flow.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "engine/runtime/answer.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench capacities` shows its effect. The relaxation looks at each link about so often.
constexpr std::size_t relaxation_passes = 4;

enum LinkState { full, partial, empty };

template <class Arc>
int state_of(const Arc& arc) {
  return arc.flow == 0 ? empty : arc.flow == arc.capacity ? full : partial;
}

}  // namespace

template <class Number>
PathFlow<Number>::PathFlow(const Vertices& vertices, Run& run)
    : rows_(vertices.rows),
      penalty_(vertices.penalty),
      poll_(run),
      nodes_(vertices.ranges.size()),
      heap_(nodes_.size()) {
  const double farthest = problems::to_double(penalty_) / 2;
  for (Vertex vertex = 0; vertex < nodes_.size(); ++vertex) {
    // A row starts afresh once it has an edge with a negative reduced cost.
    nodes_[vertex].potential = static_cast<Number>(std::clamp(vertices.guess[vertex], -farthest, farthest));
    nodes_[vertex].above_least = -vertices.ranges[vertex].least;
    nodes_[vertex].below_most = vertices.ranges[vertex].most;
  }
}

template <class Number>
auto PathFlow<Number>::links_to_move(const Node& node, int sign) const -> std::span<const Link> {
  return {links_.data() + (sign > 0 ? node.first_partial : node.first),
          links_.data() + (sign > 0 ? node.end : node.first_empty)};
}

// How many pairs its potential lets the vertex lose, or with the sign -1 gain. If that is negative, it has to
// move with this sign.
template <class Number>
Number PathFlow<Number>::spare(const Node& node, int sign) const {
  if (sign < 0) return node.potential > 0 ? -node.above_least : node.below_most;
  return node.potential < 0 ? -node.below_most : node.potential < penalty_ ? node.above_least : never;
}

// How far its potential has to move until it can spare so much.
template <class Number>
Number PathFlow<Number>::time_to_spare(const Node& node, int sign, Number amount) const {
  if (spare(node, sign) >= amount) return 0;
  if (sign < 0) return node.below_most >= amount ? node.potential : never;
  return (node.above_least >= amount ? 0 : penalty_) - node.potential;
}

template <class Number>
void PathFlow<Number>::link_arcs() {
  for (Node& node : nodes_) node.first = node.first_partial = node.first_empty = node.end = 0;
  for (const Arc& arc : arcs_) {
    ++nodes_[arc.row].end;
    ++nodes_[arc.column].end;
  }
  std::uint32_t size = 0;
  for (Node& node : nodes_) {
    node.first = node.first_partial = node.first_empty = size;
    size += std::exchange(node.end, size);
  }
  links_.resize(size);
  places_.resize(size);
  for (std::uint32_t index = 0; index < arcs_.size(); ++index, poll_.step(4)) {
    const Arc& arc = arcs_[index];
    links_[places_[2 * std::size_t{index}] = nodes_[arc.row].end++] = {arc.cost, arc.column, index};
    links_[places_[2 * std::size_t{index} + 1] = nodes_[arc.column].end++] = {arc.cost, arc.row, index};
    if (arc.flow == 0) continue;
    for (const Vertex end : {arc.row, arc.column}) move_link(end, index, empty, state_of(arc));
  }
}

template <class Number>
void PathFlow<Number>::move_link(Vertex vertex, std::uint32_t arc, int from, int to) {
  Node& node = nodes_[vertex];
  const std::size_t side = vertex < rows_ ? 0 : 1;
  const auto swap_with = [&](std::uint32_t other) {
    const std::uint32_t own = places_[2 * std::size_t{arc} + side];
    std::swap(places_[2 * std::size_t{arc} + side], places_[2 * std::size_t{links_[other].arc} + side]);
    std::swap(links_[own], links_[other]);
  };
  for (; from > to; --from) swap_with((from == empty ? node.first_empty : node.first_partial)++);
  for (; from < to; ++from) swap_with(--(from == full ? node.first_partial : node.first_empty));
}

template <class Number>
void PathFlow<Number>::push(std::uint32_t index, Number amount) {
  Arc& arc = arcs_[index];
  const int before = state_of(arc);
  arc.flow += amount;
  for (const Vertex end : {arc.row, arc.column}) {
    nodes_[end].above_least += amount;
    nodes_[end].below_most -= amount;
    move_link(end, index, before, state_of(arc));
  }
}

template <class Number>
void PathFlow<Number>::restart_row(Vertex row) {
  Node& node = nodes_[row];
  while (node.first_empty > node.first) push(links_[node.first].arc, -arcs_[links_[node.first].arc].flow);
  node.potential = 0;
  for (const Link& link : links_to_move(node, 1))
    node.potential = std::min(node.potential, link.cost - nodes_[link.to].potential);
}

template <class Number>
void PathFlow<Number>::enqueue(Vertex vertex) {
  Node& node = nodes_[vertex];
  if (imbalance(node) != 0 && !std::exchange(node.is_queued, true)) queue_.push_back(vertex);
}

// Mends one vertex at the cost of its neighbours. Its potential then goes on to the next offer, which tells
// them how much it would take to change its mind.
template <class Number>
void PathFlow<Number>::relax(Vertex vertex, int sign) {
  Node& node = nodes_[vertex];
  offers_.clear();
  turn_ += 0x9e3779b1U;
  for (const Link& link : links_to_move(node, sign)) {
    const Node& other = nodes_[link.to];
    // Of equal offers, those that leave the neighbour content come first, and the others in a changing order.
    const std::uint32_t rank =
        ((link.arc ^ turn_) * 0x85ebca6bU >> 1U) | (spare(other, -sign) > 0 ? 0 : 1U << 31U);
    offers_.push_back({sign * (link.cost - node.potential - other.potential), rank, link.arc});
  }
  const auto is_before = [](const Offer& a, const Offer& b) {
    return a.distance < b.distance || (a.distance == b.distance && a.rank < b.rank);
  };
  const auto is_after = [&](const Offer& a, const Offer& b) { return is_before(b, a); };
  // The best offer comes last. Most vertices need only the best two.
  std::size_t taken = 0;
  const auto next_distance = [&] {
    if (offers_.empty()) return never;
    if (taken == 4) std::ranges::make_heap(offers_, is_after);
    taken++ < 4 ? std::iter_swap(std::ranges::min_element(offers_, is_before), offers_.end() - 1)
                : static_cast<void>(std::ranges::pop_heap(offers_, is_after));
    return offers_.back().distance;
  };
  for (Number now = 0;; offers_.pop_back()) {
    const Number next = next_distance() - now;
    if (spare(node, sign) >= 0) {
      const Number room = time_to_spare(node, sign, 1);
      node.potential += sign * (std::min(next, room) < never / 2 ? std::min(next, room) : 0);
      return;
    }
    if (const Number rest = time_to_spare(node, sign, 0); rest <= next || offers_.empty()) {
      node.potential += sign * rest;
      return;
    }
    node.potential += sign * next;
    now += next;
    const std::uint32_t index = offers_.back().arc;
    const Arc& arc = arcs_[index];
    const Number residual = sign > 0 ? arc.capacity - arc.flow : arc.flow;
    const Number amount = std::min(residual, -spare(node, sign));
    push(index, sign * amount);
    enqueue(arc.row ^ arc.column ^ vertex);
    if (amount < residual) return;
  }
}

// Dijkstra's algorithm, as far as the first vertex that can spare a pair, which it returns. That is the
// source itself if its potential gets to where its load suits. It leaves the potentials so that the path is
// tight.
template <class Number>
Vertex PathFlow<Number>::search(Vertex source, int sign) {
  const auto sign_of = [&](Vertex vertex) { return (vertex < rows_) == (source < rows_) ? sign : -sign; };
  Vertex sink = source;
  Number limit = time_to_spare(nodes_[source], sign, 0);
  nodes_[source].distance = 0;
  reached_.assign(1, source);
  settled_.assign(1, source);  // those at the present distance wait here, and spare the heap
  for (std::size_t next = 0;; ++next) {
    if (next == settled_.size()) {
      if (heap_.empty() || heap_.first().time >= limit) break;
      heap_.erase(settled_.emplace_back(heap_.first().id));
    }
    const Node& node = nodes_[settled_[next]];
    const Number now = node.distance;
    if (now >= limit) break;
    const int own = sign_of(settled_[next]);
    const std::span<const Link> links = links_to_move(node, own);
    poll_.step(links.size() + 8);
    for (const Link& link : links) {
      Node& other = nodes_[link.to];
      const Number distance = now + own * (link.cost - node.potential - other.potential);
      if (distance >= std::min(other.distance, limit)) continue;
      if (std::exchange(other.distance, distance) == never) reached_.push_back(link.to);
      other.parent = link.arc;
      if (const Number end = distance + time_to_spare(other, -own, 1); end < limit)
        std::tie(limit, sink) = std::pair(end, link.to);
      if (distance > now) {
        heap_.set(link.to, distance);
      } else {
        heap_.erase(settled_.emplace_back(link.to));
      }
    }
  }
  for (const Vertex vertex : reached_) {
    Node& node = nodes_[vertex];
    node.potential += sign_of(vertex) * std::max<Number>(0, limit - std::exchange(node.distance, never));
  }
  heap_.clear();
  return sink;
}

template <class Number>
void PathFlow<Number>::augment(Vertex source, int sign) {
  const Vertex sink = search(source, sign);
  // Calls `visit` with each arc of the path, and the sign of the change in its flow.
  const int of_sink = (sink < rows_) == (source < rows_) ? sign : -sign;
  const auto along_path = [&](auto visit) {
    int change = -of_sink;
    for (Vertex vertex = sink; vertex != source; change = -change) {
      const std::uint32_t index = nodes_[vertex].parent;
      visit(index, change);
      vertex ^= arcs_[index].row ^ arcs_[index].column;
    }
  };
  Number amount = std::min(-spare(nodes_[source], sign), spare(nodes_[sink], of_sink));
  along_path([&](std::uint32_t index, int change) {
    amount = std::min(amount, change > 0 ? arcs_[index].capacity - arcs_[index].flow : arcs_[index].flow);
  });
  if (amount > 0) along_path([&](std::uint32_t index, int change) { push(index, change * amount); });
}

template <class Number>
void PathFlow<Number>::tighten_rows() {
  for (Node& node : std::span(nodes_).first(rows_)) {
    Number fall = time_to_spare(node, -1, 1);
    for (const Link& link : links_to_move(node, -1))
      fall = std::min(fall, node.potential + nodes_[link.to].potential - link.cost);
    if (fall < never) node.potential -= fall;
  }
}

template <class Number>
auto PathFlow<Number>::solve() -> Stage {
  link_arcs();
  for (const Arc& arc : std::span(arcs_).subspan(std::exchange(linked_, arcs_.size()))) {
    if (arc.cost < potential(arc.row) + potential(arc.column)) restart_row(arc.row);
  }
  queue_.clear();
  for (Vertex row = 0; row < rows_; ++row) enqueue(row);
  for (Vertex column = rows_; column < nodes_.size(); ++column) enqueue(column);
  std::size_t next = 0;
  for (std::size_t steps = 0; next < queue_.size() && steps < relaxation_passes * links_.size(); ++next) {
    Node& node = nodes_[queue_[next]];
    node.is_queued = false;
    const int sign = imbalance(node);
    if (sign == 0) continue;
    const std::size_t own = links_to_move(node, sign).size() + 4;
    steps += own;
    poll_.step(4 * own);
    relax(queue_[next], sign);
  }
  for (const Vertex vertex : std::span(queue_).subspan(next)) {
    nodes_[vertex].is_queued = false;
    while (const int sign = imbalance(nodes_[vertex])) augment(vertex, sign);
  }
  tighten_rows();
  return Stage::optimal;
}

template <class Number>
bool PathFlow<Number>::is_short() const {
  return std::ranges::any_of(nodes_, [](const Node& node) { return node.above_least < 0; });
}

template <class Number>
void PathFlow<Number>::check() const {
  const auto suits = [&](const Arc& arc) {
    const Number reduced = arc.cost - potential(arc.row) - potential(arc.column);
    return arc.flow >= (reduced < 0 ? arc.capacity : 0) && arc.flow <= (reduced > 0 ? 0 : arc.capacity);
  };
  const auto is_content = [&](const Node& node) {
    return imbalance(node) == 0 && node.potential <= penalty_;
  };
  if (!std::ranges::all_of(arcs_, suits) || !std::ranges::all_of(nodes_, is_content))
    insist({"the duals do not prove the flow"});
}

template class PathFlow<std::int64_t>;
template class PathFlow<Wide>;

}  // namespace pinmatch::engine
