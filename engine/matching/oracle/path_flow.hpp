// The flow of flow.hpp, by successive shortest paths, after a few rounds of single-node relaxation
// (Bertsekas), which is like an auction. A path takes O(m log n) time for m edges and n vertices, and mostly
// far less. There are at most as many paths as pairs, but scaling all ranges by one factor adds none. Memory
// is linear.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/matching/oracle/event_heap.hpp"
#include "engine/matching/oracle/flow.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

template <class Number>
class PathFlow final : public MinCostFlow<Number> {
 public:
  using typename MinCostFlow<Number>::Stage;
  using typename MinCostFlow<Number>::Vertices;

  PathFlow(const Vertices& vertices, Run& run);

  void reserve(std::size_t more_edges) override { arcs_.reserve(arcs_.size() + more_edges); }
  std::uint32_t add(Vertex row, Vertex column, Number cost, Number capacity) override {
    arcs_.push_back({cost, capacity, 0, row, column});
    return static_cast<std::uint32_t>(arcs_.size() - 1);
  }

  // Of the optimal potentials, it leaves the rows the least that suit the columns'.
  Stage solve() override;

  void check() const override;
  Number flow(std::uint32_t edge) const override { return arcs_[edge].flow; }
  Number potential(Vertex vertex) const override { return nodes_[vertex].potential; }
  bool is_short() const override;

 private:
  static constexpr Number never = 2 * MinCostFlow<Number>::no_end;

  struct Arc {
    Number cost;
    Number capacity;
    Number flow;
    Vertex row;
    Vertex column;
  };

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
  void push(std::uint32_t index, Number amount);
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

extern template class PathFlow<std::int64_t>;
extern template class PathFlow<Wide>;

}  // namespace pinmatch::engine
