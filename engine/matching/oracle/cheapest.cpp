// An edge is tight if its reduced cost is 0, and only tight edges are matched. Every unmatched vertex is the
// root of an alternating tree of tight edges, whose top nodes are even or odd by their depth. As a clock
// runs, the potentials of even vertices rise and those of odd ones fall, so the trees stay tight and the
// bound rises. The clock stops at each of these events:
//
//   an edge from an even node becomes tight, and leads
//     to a node in no tree:      that node and its mate join the tree;
//     to an even one of its own: the cycle shrinks to an even blossom;
//     to another tree:           the matching grows along the path between the roots, and both trees are
//     spent;
//   the price of an odd blossom reaches 0, and it expands;
//   the potential of an even vertex that may stay unmatched reaches 0, and it is left out in place of the
//   root.
//
// A vertex that is left out counts as matched, by an arc to no vertex. A tree that reaches it gets it as a
// mate.
//
// Spent trees dissolve just before the clock runs on. Until then they are left alone, so that with many ties
// a region is not taken apart and grown again for each path.
//
// All trees grow at once. In a well-connected graph two of them meet when each has about the square root of
// its vertices, so even the last paths are cheap to find.
//
// Costs are doubled and the roots start with even potentials. Then all vertices of all trees have potentials
// of one parity, and an edge between two of them becomes tight at a whole time.
#include "engine/matching/oracle/cheapest.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "engine/matching/oracle/blossom_forest.hpp"
#include "engine/matching/oracle/event_heap.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {
namespace {

// A warm start is given up if a potential is so many times the largest cost. With n vertices, the clock then
// stays below that times n, and every number below `most_growth` times n times the largest cost.
constexpr int most_drift = 8;
constexpr int most_growth = 1024;

template <class Number>
class PrimalDual final : public CheapestMatching {
 public:
  PrimalDual(const Graph& graph, const Adjacency& adjacency, Run& run)
      : graph_(&graph),
        adjacency_(&adjacency),
        left_(graph.left),
        is_optional_(graph.optional),
        poll_(run),
        forest_(graph.vertices, !graph.bipartite),
        events_(forest_.most_nodes()),
        link_costs_(adjacency.places()),
        labels_(graph.vertices),
        members_(graph.vertices),
        nodes_(forest_.most_nodes()),
        mates_(graph.vertices) {}

  static Wide most_price(const Graph& graph) {
    return Wide{never} / (Wide{most_growth} * (graph.vertices + 1));
  }

  bool admits(Wide largest_price) const override { return largest_price < most_price(*graph_); }

  void start(const EdgePrices& prices) override {
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) {
      Number* cost = link_costs_.data() + adjacency_->first_place(vertex);
      for (const auto link : (*adjacency_)[vertex]) *cost++ = static_cast<Number>(2 * prices[link.edge]);
      spend((*adjacency_)[vertex].size());
    }
    if (has_optimum_) suggest(plain_potentials(duals()), {});
    if (!std::exchange(has_suggestion_, false) || !start_warm()) start_cold();
    has_optimum_ = false;
    plant_trees();
    if (is_optimal()) finish();
  }

  void suggest(std::span<const Wide> potentials, std::span<const Vertex> mates) override {
    const Wide most = most_drift * most_price(*graph_);
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) {
      // Tight edges of a bipartite graph stay so if the two sides are rounded in opposite ways.
      const auto own = static_cast<Number>(std::clamp(potentials[vertex], -most, most));
      labels_[vertex].potential_at_zero = (vertex < left_ ? own + 1 : own) & ~Number{1};
      if (!mates.empty()) mates_[vertex] = {vertex, mates[vertex]};
    }
    has_optimum_ = false;
    has_suggestion_ = true;
  }

  bool improve() override {
    assert(!is_optimal());
    for (const Vertex before = unmatched_; unmatched_ == before;) {
      if (next_waiting_ == waiting_.size()) {
        const bool has_tie =
            !events_.empty() && events_.first().time == now_ && !forest_.is_blossom(events_.first().id);
        if (spent_.empty() && events_.empty()) return false;
        spent_.empty() || has_tie ? take_event() : dissolve_spent_trees();
        continue;
      }
      const Vertex vertex = waiting_[next_waiting_++];
      if (2 * next_waiting_ > waiting_.size() + 1024) forget_the_served();
      members_[vertex].is_waiting = false;
      scan(vertex);
    }
    if (is_optimal()) finish();
    return true;
  }

  Wide likely_rise() const override { return Wide{8} * now_ * unmatched_; }

  Duals duals() const override {
    Duals duals{total_};
    duals.potentials.reserve(labels_.size());
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) duals.potentials.push_back(potential(vertex));
    if (!graph_->bipartite) duals.sets = priced_blossoms();
    return duals;
  }

  std::vector<EdgeIndex> matching() const override {
    assert(is_optimal());
    std::vector<EdgeIndex> edges;
    edges.reserve(graph_->pairs());
    for (const Arc& arc : mates_) {
      if (arc.from < arc.to && arc.to != no_vertex) edges.push_back(arc.edge);
    }
    return edges;
  }

 private:
  using Node = BlossomForest::Node;
  using Rate = std::int8_t;  // of a potential, against the clock
  static constexpr Rate even = 1;
  static constexpr Rate odd = -1;
  static constexpr Rate idle = 0;  // in no tree
  static constexpr Number never = Number{1} << (8 * sizeof(Number) - 2);

  // Every edge that is becoming tight has an end that is waiting to be scanned, or is due by that time. The
  // due times are not corrected as trees change, so they may be too early.
  struct Label {
    Number potential_at_zero = 0;
    Number due = never;
    std::uint32_t due_place = 0;  // of the link by which an idle vertex is due, in its neighbour's list
    Vertex due_from = no_vertex;
  };

  // The vertices of a tree form a circular list through its root.
  struct Member {
    Vertex root = no_vertex;
    Vertex next = no_vertex;
    Vertex previous = no_vertex;
    bool is_waiting = false;
    bool is_spent = false;   // of a root
    bool owes_scan = false;  // once its spent tree has dissolved
  };

  struct NodeState {
    Number price_at_zero = 0;  // of a blossom
    Arc mate{};
    Arc parent{};  // of an odd node; an even one has its mate
    Rate rate = idle;
    bool is_marked = false;
  };

  void spend(std::size_t steps) {
    steps_ += steps;
    poll_.step(steps);
  }

  bool is_optional(Vertex vertex) const { return !is_optional_.empty() && is_optional_[vertex] != 0; }
  Number at_now(Number at_zero, Rate rate) const { return at_zero + rate * now_; }
  Number potential(Vertex vertex) const { return at_now(labels_[vertex].potential_at_zero, rates_[vertex]); }
  Number price(Node node) const { return nodes_[node].price_at_zero + 2 * nodes_[node].rate * now_; }

  // Calls `visit` with each link of the vertex and its doubled cost, until that returns false.
  template <class Visit>
  void for_each_link(Vertex vertex, Visit visit) {
    const Number* cost = link_costs_.data() + adjacency_->first_place(vertex);
    spend((*adjacency_)[vertex].size() + 8);
    for (const Adjacency::Link& link : (*adjacency_)[vertex]) {
      if (!visit(link, *cost++)) return;
    }
  }

  // Gives each vertex from `first` on the largest potential that its neighbours allow.
  void fit_potentials(Vertex first, Vertex end) {
    for (Vertex vertex = first; vertex < end; ++vertex) {
      Number least = is_optional(vertex) || (*adjacency_)[vertex].empty() ? 0 : never;
      for_each_link(vertex, [&](Adjacency::Link link, Number cost) {
        least = std::min(least, cost - labels_[link.to].potential_at_zero);
        return true;
      });
      labels_[vertex].potential_at_zero = least;
    }
  }

  void start_cold() {
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) {
      const Number* costs = link_costs_.data() + adjacency_->first_place(vertex);
      const std::size_t degree = (*adjacency_)[vertex].size();
      // A column that may stay unmatched mostly does, and needs the potential 0 for that.
      const bool is_free = vertex < left_ || degree == 0 || (graph_->bipartite && is_optional(vertex));
      Number least = is_free ? 0 : *std::min_element(costs, costs + degree);
      if (is_optional(vertex)) least = std::min<Number>(least, 0);
      labels_[vertex].potential_at_zero = graph_->bipartite ? least : (least / 2) & ~Number{1};
      mates_[vertex] = {};
    }
    fit_potentials(0, graph_->bipartite ? left_ : graph_->vertices);
  }

  bool start_warm() {
    fit_potentials(0, graph_->vertices);
    Number largest = 0;
    for (const Number cost : link_costs_) largest = std::max({largest, cost, -cost});
    return std::ranges::all_of(labels_, [&](const Label& label) {
      return std::max(label.potential_at_zero, -label.potential_at_zero) <= most_drift * (largest / 2);
    });
  }

  bool may_rest(Vertex vertex) const { return is_optional(vertex) && labels_[vertex].potential_at_zero == 0; }

  // Keeps the matched edges that are tight, and adds others greedily.
  void match_tight_edges() {
    const auto is_tight = [&](Vertex u, Vertex v, Number cost) {
      return cost == labels_[u].potential_at_zero + labels_[v].potential_at_zero;
    };
    const auto match = [&](Arc arc) {
      nodes_[arc.from].mate = arc;
      nodes_[arc.to].mate = arc.reversed();
    };
    for (const Arc& arc : mates_) {
      if (arc.from >= arc.to || arc.to == no_vertex) continue;
      for_each_link(arc.from, [&](Adjacency::Link link, Number cost) {
        if (link.to == arc.to && is_tight(arc.from, arc.to, cost)) match({arc.from, arc.to, link.edge});
        return link.to <= arc.to;
      });
    }
    for (Vertex vertex = 0; vertex < (graph_->bipartite ? left_ : labels_.size()); ++vertex) {
      if (nodes_[vertex].mate || may_rest(vertex)) continue;
      for_each_link(vertex, [&](Adjacency::Link link, Number cost) {
        if (is_tight(vertex, link.to, cost) && !nodes_[link.to].mate) match({vertex, link.to, link.edge});
        return !nodes_[vertex].mate;
      });
    }
  }

  void plant_trees() {
    forest_.clear();
    events_.clear();
    waiting_.clear();
    spent_.clear();
    next_waiting_ = 0;
    now_ = 0;
    total_ = 0;
    unmatched_ = 0;
    rates_.assign(labels_.size(), idle);
    std::ranges::fill(nodes_, NodeState{});
    std::ranges::fill(members_, Member{});
    match_tight_edges();
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) {
      labels_[vertex].due = never;
      total_ += labels_[vertex].potential_at_zero;
      if (!nodes_[vertex].mate && may_rest(vertex)) nodes_[vertex].mate = {vertex, no_vertex};
      if (nodes_[vertex].mate) continue;
      ++unmatched_;
      members_[vertex] = {vertex, vertex, vertex};
      relabel(vertex, even, vertex);
    }
  }

  void finish() {
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) {
      const Node top = forest_.top(vertex);
      if (nodes_[top].mate.from == vertex) forest_.match_within(top, nodes_[top].mate, mates_);
    }
    has_optimum_ = true;
  }

  void forget_the_served() {
    waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<std::ptrdiff_t>(next_waiting_));
    next_waiting_ = 0;
  }

  void await_scan(Vertex vertex) {
    if (!std::exchange(members_[vertex].is_waiting, true)) waiting_.push_back(vertex);
  }

  void set_node_rate(Node node, Rate rate) {
    NodeState& state = nodes_[node];
    const Rate old = std::exchange(state.rate, rate);
    if (!forest_.is_blossom(node)) return;
    state.price_at_zero += 2 * (old - rate) * now_;
    if (rate == odd) events_.set(node, now_ + price(node) / 2);
    if (rate != odd && old == odd) events_.erase(node);
  }

  // An edge becomes tight sooner only if the rate of one of its ends rises.
  void set_vertex_rate(Vertex vertex, Rate rate) {
    const Rate old = std::exchange(rates_[vertex], rate);
    labels_[vertex].potential_at_zero += (old - rate) * now_;
    if (rate > old) await_scan(vertex);
  }

  // Moves a top node into the tree of this root, or out of its tree if it becomes idle.
  void relabel(Node node, Rate rate, Vertex root) {
    set_node_rate(node, rate);
    spend(4 * forest_.size(node));
    forest_.for_each_vertex(node, [&](Vertex vertex) {
      set_vertex_rate(vertex, rate);
      Member& member = members_[vertex];
      if (rate == idle) {
        members_[member.previous].next = member.next;
        members_[member.next].previous = member.previous;
        member.root = no_vertex;
      } else if (member.root == no_vertex) {
        member.root = member.next = root;
        member.previous = std::exchange(members_[root].previous, vertex);
        members_[member.previous].next = vertex;
      }
    });
  }

  // Returns whether the vertex is in a spent tree, and has to be looked at later.
  bool defer(Vertex vertex) {
    Member& member = members_[vertex];
    return member.owes_scan = !spent_.empty() && member.root != no_vertex && members_[member.root].is_spent;
  }

  void dissolve_spent_trees() {
    for (const Vertex root : spent_) {
      members_[root].is_spent = false;
      Vertex vertex = root;
      do {
        set_node_rate(forest_.top(vertex), idle);
        set_vertex_rate(vertex, idle);
        members_[vertex].root = no_vertex;
        if (std::exchange(members_[vertex].owes_scan, false)) await_scan(vertex);
        vertex = members_[vertex].next;
        spend(4);
      } while (vertex != root);
    }
    spent_.clear();
  }

  void set_due(Vertex vertex, Number time, Vertex from = no_vertex, const Adjacency::Link* link = nullptr) {
    Label& label = labels_[vertex];
    if (std::exchange(label.due, time) == never && time == never) return;
    label.due_from = from;
    if (link != nullptr) label.due_place = static_cast<std::uint32_t>(link - (*adjacency_)[from].data());
    time == never ? events_.erase(vertex) : events_.set(vertex, time);
    steps_ += 4;
  }

  void take_event() {
    const auto [time, node] = events_.first();
    assert(time >= now_);
    total_ += Wide{time - now_} * unmatched_;
    now_ = time;
    if (forest_.is_blossom(node)) return expand(node);
    const Vertex from = labels_[node].due_from;
    const std::uint32_t place = labels_[node].due_place;
    set_due(node, never);
    if (from != no_vertex && rates_[node] == idle && rates_[from] == even &&
        link_costs_[adjacency_->first_place(from) + place] == potential(from) + potential(node) &&
        !defer(from)) {
      grow({node, from, (*adjacency_)[from][place].edge});
    } else {
      scan(node);
    }
  }

  void scan(Vertex vertex) {
    if (rates_[vertex] == odd || defer(vertex)) return;
    if (rates_[vertex] == even) return scan_even(vertex);
    Number soonest = never;
    Arc arc;
    for_each_link(vertex, [&](Adjacency::Link link, Number cost) {
      if (rates_[link.to] != even) return true;
      const Number time = cost - labels_[link.to].potential_at_zero - labels_[vertex].potential_at_zero;
      if (time == now_ && defer(link.to)) return true;
      if (time < soonest) arc = {vertex, link.to, link.edge};
      soonest = std::min(soonest, time);
      return time != now_;
    });
    if (soonest == now_) {
      grow(arc);
    } else {
      set_due(vertex, soonest);
    }
  }

  void scan_even(Vertex vertex) {
    const Number own = labels_[vertex].potential_at_zero;
    Number soonest = is_optional(vertex) ? -own : never;
    if (soonest == now_) {
      augment({vertex, no_vertex});
      defer(vertex);  // it was due for its edges too
      return;
    }
    for_each_link(vertex, [&](const Adjacency::Link& link, Number cost) {
      const Rate rate = rates_[link.to];
      if (rate == odd) return true;
      const Number time = cost - own - labels_[link.to].potential_at_zero;  // doubled, if both ends are even
      if (rate == idle) {
        assert(time >= now_);
        if (time == now_) return grow({link.to, vertex, link.edge});
        if (time < labels_[link.to].due) set_due(link.to, time, vertex, &link);
      } else if (!forest_.are_together(vertex, link.to)) {
        assert(time % 2 == 0 && time / 2 >= now_);
        if (time == 2 * now_) return defer(link.to) || join({vertex, link.to, link.edge});
        soonest = std::min(soonest, time / 2);
      }
      return true;
    });
    if (!defer(vertex)) set_due(vertex, soonest);
  }

  // The arc leads from an idle node to an even one. Returns whether the tree still stands.
  bool grow(Arc arc) {
    const Vertex root = members_[arc.to].root;
    const Node node = forest_.top(arc.from);
    relabel(node, odd, root);
    if (nodes_[node].mate.to == no_vertex) {
      nodes_[node].mate = arc;
      augment(arc.reversed());
      return false;
    }
    nodes_[node].parent = arc;
    relabel(forest_.top(nodes_[node].mate.to), even, root);
    return true;
  }

  // Matches an even node by this arc, and flips the path to its root.
  void augment(Arc arc) {
    const Vertex root = members_[arc.from].root;
    while (const Arc old = std::exchange(nodes_[forest_.top(arc.from)].mate, arc)) {
      NodeState& above = nodes_[forest_.top(old.to)];
      arc = (above.mate = above.parent).reversed();
    }
    --unmatched_;
    members_[root].is_spent = true;
    spent_.push_back(root);
  }

  // For a tight edge between two even nodes. Returns whether their trees still stand.
  bool join(Arc arc) {
    if (members_[arc.from].root == members_[arc.to].root) {
      shrink(arc);
      return true;
    }
    augment(arc);
    augment(arc.reversed());
    return false;
  }

  Arc towards_root(Node node) const {
    return nodes_[node].rate == even ? nodes_[node].mate : nodes_[node].parent;
  }

  // Climbs from both sides in turn, so the cost is in proportion to the new blossom.
  Node common_ancestor(Node a, Node b) {
    path_.clear();
    for (;; std::swap(a, b)) {
      if (a == BlossomForest::no_node) continue;
      if (std::exchange(nodes_[a].is_marked, true)) break;
      path_.push_back(a);
      const Arc mate = nodes_[a].mate;
      a = mate ? forest_.top(nodes_[forest_.top(mate.to)].parent.to) : BlossomForest::no_node;
    }
    for (const Node node : path_) nodes_[node].is_marked = false;
    return a;
  }

  void shrink(Arc arc) {
    const Node base = common_ancestor(forest_.top(arc.from), forest_.top(arc.to));
    cycle_.assign(1, {forest_.top(arc.from), arc});
    while (cycle_.back().node != base) {
      const Arc up = towards_root(cycle_.back().node);
      cycle_.push_back({forest_.top(up.to), up.reversed()});
    }
    std::ranges::reverse(cycle_);
    for (Node node = forest_.top(arc.to); node != base; node = forest_.top(cycle_.back().onward.to))
      cycle_.push_back({node, towards_root(node)});
    for (const auto& [node, onward] : cycle_) {
      if (nodes_[node].rate == odd) relabel(node, even, members_[arc.from].root);
      set_node_rate(node, idle);
    }
    spend(8 * cycle_.size());
    const Node blossom = forest_.shrink(cycle_);
    nodes_[blossom] = {.mate = nodes_[base].mate};
    set_node_rate(blossom, even);
  }

  // Of the two ways round the cycle from the parent to the mate, the even one stays in the tree.
  void expand(Node blossom) {
    set_node_rate(blossom, idle);
    const Arc mate = nodes_[blossom].mate;
    const Arc parent = nodes_[blossom].parent;
    const Vertex root = members_[parent.to].root;
    forest_.expand(blossom, mate.from, cycle_);
    const std::size_t length = cycle_.size();
    const auto entry = static_cast<std::size_t>(
        std::ranges::find(cycle_, forest_.top(parent.from), &BlossomForest::Child::node) - cycle_.begin());
    const bool runs_forwards = entry % 2 == 1;
    for (std::size_t i = 0; i < length; ++i) {
      const auto [node, onward] = cycle_[i];
      const Arc back = cycle_[i == 0 ? length - 1 : i - 1].onward.reversed();
      nodes_[node].mate = i % 2 == 1 ? onward : back;
      nodes_[node].parent = runs_forwards ? back : onward;
      if (i != 0 && (runs_forwards ? i < entry : i > entry)) {
        relabel(node, idle, root);
      } else if (i != 0 && i % 2 != entry % 2) {
        relabel(node, even, root);
      } else {
        set_node_rate(node, odd);
      }
    }
    nodes_[cycle_.front().node].mate = mate;
    nodes_[cycle_[entry].node].parent = parent;
  }

  MatchCertificate::NestedSets priced_blossoms() const {
    MatchCertificate::NestedSets sets{{}, {}, std::vector<std::int32_t>(labels_.size())};
    std::vector<std::pair<Node, std::int32_t>> open;  // each with the set around it
    std::vector<bool> is_seen(nodes_.size());
    for (Vertex vertex = 0; vertex < labels_.size(); ++vertex) {
      if (const Node top = forest_.top(vertex); !is_seen[top]) open.emplace_back(top, -1);
      is_seen[forest_.top(vertex)] = true;
    }
    while (!open.empty()) {
      const Node node = open.back().first;
      std::int32_t around = open.back().second;
      open.pop_back();
      if (!forest_.is_blossom(node)) {
        sets.innermost[node] = around;
        continue;
      }
      if (price(node) > 0) {
        sets.parents.push_back(std::exchange(around, static_cast<std::int32_t>(sets.prices.size())));
        sets.prices.push_back(price(node));
      }
      forest_.for_each_child(node, [&](Node child) { open.emplace_back(child, around); });
    }
    if (sets.prices.empty()) return {};
    // Parents are to come last.
    std::ranges::reverse(sets.prices);
    std::ranges::reverse(sets.parents);
    for (std::vector<std::int32_t>* list : {&sets.parents, &sets.innermost}) {
      for (std::int32_t& set : *list)
        set = set < 0 ? -1 : static_cast<std::int32_t>(sets.prices.size()) - 1 - set;
    }
    return sets;
  }

  const Graph* graph_;
  const Adjacency* adjacency_;
  Vertex left_;
  std::span<const std::uint8_t> is_optional_;

  ProgressPoll poll_;
  BlossomForest forest_;
  EventHeap<Number> events_;
  std::vector<Number> link_costs_;
  std::vector<Label> labels_;
  std::vector<Rate> rates_;
  std::vector<Member> members_;
  std::vector<NodeState> nodes_;
  std::vector<Arc> mates_;  // by vertex, of the last optimum
  bool has_optimum_ = false;
  bool has_suggestion_ = false;
  Number now_ = 0;
  std::vector<Vertex> waiting_;  // to be scanned at this time, first in first out
  std::size_t next_waiting_ = 0;
  std::vector<Vertex> spent_;  // roots
  std::vector<Node> path_;
  std::vector<BlossomForest::Child> cycle_;
};

}  // namespace

std::unique_ptr<CheapestMatching> CheapestMatching::of(const Graph& graph, const Adjacency& adjacency,
                                                       Wide largest_price, Run& run) {
  if (largest_price < PrimalDual<std::int64_t>::most_price(graph))
    return std::make_unique<PrimalDual<std::int64_t>>(graph, adjacency, run);
  return std::make_unique<PrimalDual<Wide>>(graph, adjacency, run);
}

}  // namespace pinmatch::engine
