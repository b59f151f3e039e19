// The cheapest b-matching of a bipartite graph, as a minimum-cost flow:
//
//   minimize    the sum of cost(e) x(e), + penalty * (what the vertices' loads lack of their lower ends),
//   subject to  0 <= x(e) <= capacity(e), and no vertex's load, the sum of x over its edges, is above its
//   upper end.
//
// With a penalty that is more than any path costs, a load falls short only if the ranges cannot be met. The
// dual solution is a potential for each vertex, and an edge's reduced cost is its cost less the potentials of
// its ends.
//
// The method is successive shortest paths, after a few rounds of single-node relaxation (Bertsekas), which is
// like an auction. A path takes O(m log n) time for m edges and n vertices, and mostly far less. There are at
// most as many paths as pairs, but scaling all ranges by one factor adds none. Memory is linear.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/oracle/event_heap.hpp"
#include "engine/matching/oracle/graph.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

// A Number must hold 16 times the penalty, and the sum of all capacities.
template <class Number>
class MinCostFlow {
 public:
  struct Arc {
    Number cost;
    Number capacity;  // above 0
    Number flow;
    Vertex row;
    Vertex column;
  };

  struct Range {
    Number least;
    Number most;
  };

  // The rows are the vertices below `rows`. The potentials are a guess, which matters only for the columns.
  MinCostFlow(std::span<const Range> ranges, Vertex rows, std::span<const Number> potentials, Number penalty,
              Run& run);

  void reserve(std::size_t arcs) { arcs_.reserve(arcs_.size() + arcs); }
  void add(Vertex row, Vertex column, Number cost, Number capacity) {
    arcs_.push_back({cost, capacity, 0, row, column});
  }

  // Starts from the last optimum. Of the optimal potentials, it leaves the rows the least that suit the
  // columns'.
  void solve();

  // Throws unless the flow and the potentials are both feasible and complementary, which makes them optimal.
  void check() const;

  const std::vector<Arc>& arcs() const { return arcs_; }
  Number potential(Vertex vertex) const { return nodes_[vertex].potential; }
  bool is_short(Vertex vertex) const { return nodes_[vertex].above_least < 0; }

 private:
  static constexpr Number never = Number{1} << (8 * sizeof(Number) - 3);

  struct Link {
    Number cost;
    Vertex to;
    std::uint32_t arc;
  };

  // A vertex's links are in the order full, partly used, empty.
  struct Node {
    Number potential = 0;
    Number distance = never;
    Number above_least = 0;  // its load, less the lower end
    Number below_most = 0;
    std::uint32_t first = 0;
    std::uint32_t first_partial = 0;
    std::uint32_t first_empty = 0;
    std::uint32_t end = 0;
    std::uint32_t parent = 0;  // the arc by which the search came
    bool is_queued = false;
  };

  struct Offer {
    Number distance;
    std::uint32_t rank;
    std::uint32_t arc;
  };

  std::span<const Link> links_to_move(const Node& node, int sign) const;
  Number spare(const Node& node, int sign) const;
  Number time_to_spare(const Node& node, int sign, Number amount) const;
  int imbalance(const Node& node) const { return spare(node, 1) < 0 ? 1 : spare(node, -1) < 0 ? -1 : 0; }

  void link_arcs();
  void restart_row(Vertex row);
  void move_link(Vertex vertex, std::uint32_t arc, int from, int to);
  void push(std::uint32_t arc, Number amount);
  void enqueue(Vertex vertex);
  void relax(Vertex vertex, int sign);
  Vertex search(Vertex source, int sign);
  void augment(Vertex source, int sign);
  void tighten_rows();

  Vertex rows_;
  Number penalty_;
  ProgressPoll poll_;
  std::vector<Arc> arcs_;
  std::size_t linked_ = 0;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> places_;  // of each arc's links, at its row and at its column
  std::vector<Vertex> queue_;
  std::vector<Offer> offers_;
  EventHeap<Number> heap_;
  std::vector<Vertex> reached_;
  std::vector<Vertex> settled_;
  std::uint32_t turn_ = 0;
};

extern template class MinCostFlow<std::int64_t>;
extern template class MinCostFlow<Wide>;

}  // namespace pinmatch::engine
