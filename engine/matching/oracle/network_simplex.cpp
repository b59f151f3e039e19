#include "engine/matching/oracle/network_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/runtime/answer.hpp"

namespace pinmatch::engine {

template <class Number>
NetworkSimplex<Number>::NetworkSimplex(Vertex sources, Vertex nodes, Run& run)
    : sources_(sources),
      poll_(run),
      branches_(nodes),
      places_(nodes),
      previous_(nodes, no_vertex),
      anchors_(nodes) {
  for (Vertex node = sources; node < nodes; ++node) anchors_[node].node = node;
  link(nodes - 1, nodes - 1);
}

template <class Number>
void NetworkSimplex<Number>::reserve(std::size_t more_arcs) {
  if (arcs_.size() + more_arcs <= arcs_.capacity()) return;
  const std::size_t size = (arcs_.size() + more_arcs) * 5 / 4;
  arcs_.reserve(size);
  capacities_.reserve(size);
  states_.reserve(size);
}

template <class Number>
void NetworkSimplex<Number>::link(Vertex first, Vertex second) {
  places_[first].next = second;
  previous_[second] = first;
}

template <class Number>
void NetworkSimplex<Number>::thread_leaf(Vertex node) {
  const Vertex parent = branches_[node].parent;
  link(node, places_[parent].next);
  link(parent, node);
  places_[node].depth = places_[parent].depth + 1;
}

template <class Number>
void NetworkSimplex<Number>::drop_if_leaf(Vertex node) {
  if (node >= sources_ || previous_[node] == no_vertex ||
      places_[places_[node].next].depth > places_[node].depth)
    return;
  link(std::exchange(previous_[node], no_vertex), places_[node].next);
}

template <class Number>
void NetworkSimplex<Number>::attach(Vertex node, const Branch& branch) {
  branches_[node] = branch;
  if (node < sources_) anchors_[node] = {arcs_[branch.arc].cost, branch.parent};
}

template <class Number>
void NetworkSimplex<Number>::hang(Vertex node, ArcId arc, Number flow) {
  const Number room = capacities_[arc] - flow;
  const Arc& own = arcs_[arc];
  attach(node, own.tail == node ? Branch{room, flow, own.head, arc} : Branch{flow, room, own.tail, arc});
  states_[arc] = in_tree;
  if (node >= sources_) thread_leaf(node);
}

template <class Number>
void NetworkSimplex<Number>::reset_potentials() {
  const auto root = static_cast<Vertex>(places_.size() - 1);
  for (Vertex node = places_[root].next; node != root; node = places_[node].next) {
    const Arc& arc = arcs_[branches_[node].arc];
    places_[node].potential =
        arc.tail == node ? potential(arc.head) + arc.cost : potential(arc.tail) - arc.cost;
  }
}

// Block search: the best arc of the next block that has any, or no_edge.
template <class Number>
auto NetworkSimplex<Number>::entering_arc(std::size_t block) -> ArcId {
  Number least = 0;
  std::size_t best = no_edge;
  for (std::size_t seen = 0; seen < arcs_.size() && least == 0;) {
    const std::size_t end = std::min(next_priced_ + block, arcs_.size());
    for (std::size_t arc = next_priced_; arc < end; ++arc) {
      const Number gain = states_[arc] * reduced_cost(arcs_[arc]);
      best = gain < least ? arc : best;
      least = std::min(least, gain);
    }
    poll_.step(2 * (end - next_priced_));
    seen += end - std::exchange(next_priced_, end == arcs_.size() ? 0 : end);
  }
  return static_cast<ArcId>(best);
}

// The flow goes down the tree from the apex to `from`, across the arc to `to`, and up again. Of the arcs that
// block it, the first leaves, which keeps the tree strongly feasible.
template <class Number>
void NetworkSimplex<Number>::pivot(ArcId arc) {
  const Arc own = arcs_[arc];
  if (previous_[own.tail] == no_vertex) thread_leaf(own.tail);
  const auto [from, to] =
      states_[arc] == empty ? std::pair(own.tail, own.head) : std::pair(own.head, own.tail);
  Number down = capacities_[arc];
  Number up = down;
  Vertex blocked_down = no_vertex;
  Vertex blocked_up = no_vertex;
  Vertex apex = from;
  for (Vertex other = to; apex != other;) {
    if (places_[apex].depth >= places_[other].depth) {
      const Branch& branch = branches_[apex];
      blocked_down = branch.room_down <= down ? apex : blocked_down;
      down = std::min(down, branch.room_down);
      apex = branch.parent;
    } else {
      const Branch& branch = branches_[other];
      blocked_up = branch.room_up < up ? other : blocked_up;
      up = std::min(up, branch.room_up);
      other = branch.parent;
    }
  }
  const Number amount = std::min(down, up);
  for (const auto& [start, change] : {std::pair(from, amount), std::pair(to, -amount)}) {
    for (Vertex node = start; node != apex && amount > 0; node = branches_[node].parent) {
      branches_[node].room_down -= change;
      branches_[node].room_up += change;
    }
  }
  const Vertex last = up < down ? blocked_up : blocked_down;
  if (last == no_vertex) {
    states_[arc] = states_[arc] == empty ? full : empty;
    return drop_if_leaf(own.tail);
  }
  const Branch leaving = branches_[last];
  states_[leaving.arc] =
      (arcs_[leaving.arc].tail == last ? leaving.room_down : leaving.room_up) == 0 ? empty : full;
  states_[arc] = in_tree;
  const Vertex first = up < down ? to : from;
  const Number room = capacities_[arc] - amount;
  turn_subtree(first, last, first == from ? Branch{room, amount, to, arc} : Branch{amount, room, from, arc},
               first == own.tail ? reduced_cost(own) : -reduced_cost(own));
  for (const Vertex node : {own.tail, last, leaving.parent}) drop_if_leaf(node);
}

// The subtree of `last` gets `first` as its top, which hangs by the branch. Each node on the path between the
// two takes what is left of its own subtree out of the thread, and those pieces in turn are the new preorder.
template <class Number>
void NetworkSimplex<Number>::turn_subtree(Vertex first, Vertex last, Branch branch, Number shift) {
  const Vertex parent = branch.parent;
  Place* const places = places_.data();
  Vertex end = no_vertex;
  std::size_t moved = 0;
  for (Vertex node = first; branch.parent != last;) {
    const std::uint32_t depth = places[node].depth;
    const std::uint32_t deeper = places[branch.parent].depth + 1 - depth;
    Vertex own_end = node;
    Vertex after = node;
    do {
      Place& place = places[own_end = after];
      place.potential += shift;
      place.depth += deeper;
      after = place.next;
      ++moved;
    } while (places[after].depth > depth);
    link(previous_[node], after);
    if (end != no_vertex) link(end, node);
    end = own_end;
    const Branch old = branches_[node];
    attach(node, branch);
    branch = {old.room_down, old.room_up, std::exchange(node, old.parent), old.arc};
  }
  link(end, places[parent].next);
  link(parent, first);
  poll_.step(4 * moved);
}

template <class Number>
void NetworkSimplex<Number>::solve() {
  reset_potentials();
  const auto block = 8 + static_cast<std::size_t>(std::sqrt(static_cast<double>(arcs_.size())) / 4);
  for (ArcId arc = entering_arc(block); arc != no_edge; arc = entering_arc(block)) pivot(arc);
}

template <class Number>
void NetworkSimplex<Number>::check() const {
  for (ArcId arc = 0; arc < arcs_.size(); ++arc) {
    const Number reduced = reduced_cost(arcs_[arc]);
    if (flow(arc) < (reduced < 0 ? capacities_[arc] : 0) || flow(arc) > (reduced > 0 ? 0 : capacities_[arc]))
      insist({"the duals do not prove the flow"});
  }
}

template class NetworkSimplex<std::int64_t>;
template class NetworkSimplex<Wide>;

}  // namespace pinmatch::engine
