// The cheapest flow in a network, by the primal network simplex method:
//
//   minimize    the sum of cost(a) x(a) over the arcs,
//   subject to  0 <= x(a) <= capacity(a), and each node's net outflow is what it was at the start.
//
// A basis is a spanning tree, outside which each arc is empty or full. The potentials give the tree's arcs
// the reduced cost 0, where an arc's reduced cost is its cost, less its tail's potential, plus its head's.
// The tree stays strongly feasible (Cunningham): the root can send flow along it to every node. That rules
// out cycling. Arcs may join, and costs may change, between one solve and the next.
//
// A source is a node that no arc enters. Its potential is not kept, but follows from its parent's, and while
// it is a leaf no pivot visits it. With k other nodes, at most k sources are not leaves, so a pivot takes
// O(k) time however many sources there are. No polynomial bounds the number of pivots; in practice it is a
// few for each node. Memory is linear.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/matching/oracle/graph.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

// A Number must hold 4 times the cost of any path, and any capacity.
template <class Number>
class NetworkSimplex {
 public:
  using ArcId = std::uint32_t;

  struct Arc {
    Number cost;
    Vertex tail;
    Vertex head;
  };

  // The sources come first, and the root is the last node.
  NetworkSimplex(Vertex sources, Vertex nodes, Run& run);

  void reserve(std::size_t more_arcs);
  ArcId add(const Arc& arc, Number capacity) {  // which is above 0
    arcs_.push_back(arc);
    capacities_.push_back(capacity);
    states_.push_back(empty);
    return static_cast<ArcId>(arcs_.size() - 1);
  }
  void set_cost(ArcId arc, Number cost) { arcs_[arc].cost = cost; }

  // These two build the first basis. A node hangs on the arc's other end, which is the root or hangs already.
  void fill(ArcId arc) { states_[arc] = full; }
  void hang(Vertex node, ArcId arc, Number flow);

  void solve();

  // Throws unless the flow is within the capacities and complementary to the potentials, so optimal.
  void check() const;

  const std::vector<Arc>& arcs() const { return arcs_; }
  Number capacity(ArcId arc) const { return capacities_[arc]; }
  Number flow(ArcId arc) const {
    if (states_[arc] != in_tree) return states_[arc] == full ? capacities_[arc] : 0;
    const Branch& below_tail = branches_[arcs_[arc].tail];
    return below_tail.arc == arc ? below_tail.room_down : branches_[arcs_[arc].head].room_up;
  }
  Number potential(Vertex node) const {
    return places_[anchors_[node].node].potential + anchors_[node].offset;
  }

 private:
  // Times its reduced cost, an arc's state is negative if it should enter the tree.
  enum State : std::int8_t { full = -1, in_tree = 0, empty = 1 };

  // A node's arc to its parent, and how much more that can carry each way.
  struct Branch {
    Number room_up = 0;
    Number room_down = 0;
    Vertex parent = 0;
    ArcId arc = no_edge;
  };

  // The thread is a ring of the nodes in preorder, without the sources that are leaves.
  struct Place {
    Number potential = 0;
    Vertex next = 0;
    std::uint32_t depth = 0;
  };

  // A source's parent and the cost of the arc to it; for another node, itself and 0.
  struct Anchor {
    Number offset = 0;
    Vertex node = 0;
  };

  Number reduced_cost(const Arc& arc) const {
    return arc.cost - potential(arc.tail) + places_[arc.head].potential;
  }

  void link(Vertex first, Vertex second);
  void thread_leaf(Vertex node);
  void drop_if_leaf(Vertex node);
  void attach(Vertex node, const Branch& branch);
  void reset_potentials();
  ArcId entering_arc(std::size_t block);
  void pivot(ArcId arc);
  void turn_subtree(Vertex first, Vertex last, Branch branch, Number shift);

  Vertex sources_;
  ProgressPoll poll_;
  std::vector<Arc> arcs_;
  std::vector<Number> capacities_;
  std::vector<State> states_;
  std::vector<Branch> branches_;
  std::vector<Place> places_;
  std::vector<Vertex> previous_;  // in the thread, or no_vertex
  std::vector<Anchor> anchors_;
  std::size_t next_priced_ = 0;
};

extern template class NetworkSimplex<std::int64_t>;
extern template class NetworkSimplex<Wide>;

}  // namespace pinmatch::engine
