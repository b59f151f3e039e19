#include "reductions/tutte.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "problems/graph_access.hpp"
#include "problems/wording.hpp"

namespace pinmatch::reductions {
namespace {

using problems::Wide;

// What is left of a range for the other edges. It is empty if that is past 64 bits.
Range less(const Range& range, Wide used, const char* subject) {
  Range rest = range;
  for (std::optional<std::int64_t>* end : {&rest.least, &rest.most}) {
    if (*end && __builtin_sub_overflow(**end, used, &**end))
      throw InvalidInput(std::string("the ") + subject +
                         ", less the pairs that must be used, is past 64 bits");
  }
  return rest;
}

}  // namespace

class GadgetPlan::Builder {
 public:
  explicit Builder(const GadgetPlan& plan) : plan_(&plan), limits_(&plan.remainder_->limits()) {}

  Gadget build() && {
    Gadget gadget{Multigraph::general(2), {.objective = limits_->goal().objective}};
    if (!shift_goal(gadget) || plan_->is_impossible_) return {Multigraph::general(2)};
    edges_.reserve(static_cast<std::size_t>(plan_->edges_));
    for (std::size_t vertex = 0; vertex < plan_->stars_.size(); ++vertex) {
      const Star& star = plan_->stars_[vertex];
      first_clones_.push_back(add_vertices(plan_->side_of(vertex), star.clones, star.clones - star.required));
    }
    for (std::size_t edge = 0; edge < limits_->graph().edges().size(); ++edge) add_uses(edge);
    plan_->is_mirrored_ ? add_mirror() : add_pools();
    gadget.graph = limits_->graph().is_bipartite() ? Multigraph::bipartite(count_[0], count_[1])
                                                   : Multigraph::general(count_[1]);
    detail::GraphAccess::set_edges(gadget.graph, std::move(edges_));
    gadget.origins = std::move(origins_);
    give_values(gadget);
    return gadget;
  }

 private:
  using Node = std::int32_t;  // numbered on its side

  // Returns false if the edges that must be used are over a count already.
  bool shift_goal(Gadget& gadget) const {
    const Multigraph& graph = limits_->graph();
    std::map<std::int64_t, Wide> used;
    for (const std::size_t edge : plan_->remainder_->forced_edges()) {
      gadget.forced_weight += Wide{graph.edges()[edge].value} * limits_->of_edge(edge).least;
      used[graph.colour(edge)] += limits_->of_edge(edge).least;
    }
    gadget.goal.weight = less(limits_->goal().weight, gadget.forced_weight, "target");
    gadget.goal.names = limits_->goal().names;
    for (const auto& [colour, range] : limits_->goal().counts) {
      Range& rest = gadget.goal.counts[colour] = less(range, used[colour], "count");
      if (rest.most && *rest.most < 0) return false;
      if (rest.least) rest.least = std::max<std::int64_t>(0, *rest.least);
    }
    return true;
  }

  // Returns the first. The last few are optional.
  Node add_vertices(std::size_t side, std::int64_t count, std::int64_t optional = 0) {
    const Node first = std::exchange(count_[side], count_[side] + static_cast<Node>(count));
    for (Node node = count_[side] - static_cast<Node>(optional); node < count_[side]; ++node)
      optional_[side].push_back(node);
    return first;
  }

  // The first node is on this side.
  void join(std::size_t side, Node own, Node other, std::uint32_t origin = Gadget::padding) {
    const std::int64_t weight = origin == Gadget::padding ? 0 : limits_->graph().edges()[origin].value;
    edges_.push_back(side == 0 ? Multigraph::Edge{own, other, weight} : Multigraph::Edge{other, own, weight});
    origins_.push_back(origin);
  }

  // The clones that so many uses of one edge may take.
  std::vector<Node> places_at(std::size_t vertex, std::int64_t uses) {
    const Star& star = plan_->stars_[vertex];
    std::vector<Node> places(static_cast<std::size_t>(star.clones));
    std::iota(places.begin(), places.end(), first_clones_[vertex]);
    for (; star.has_ports && uses > 0; --uses) places.push_back(add_vertices(plan_->side_of(vertex), 1, 1));
    return places;
  }

  void add_uses(std::size_t edge) {
    const std::int64_t uses = plan_->remainder_->uses(edge);
    const auto [u, v] = limits_->ends_of(edge);
    const auto origin = static_cast<std::uint32_t>(edge);
    const std::size_t side = plan_->side_of(u);
    const std::size_t across = plan_->opposite(side);
    const bool is_direct = plan_->is_direct(edge);
    for (std::int64_t use = 0; use < uses; use += is_direct ? uses : 1) {
      const std::vector<Node> near = places_at(u, is_direct ? uses : 1);
      const std::vector<Node> far = places_at(v, is_direct ? uses : 1);
      if (is_direct) {
        for (const Node own : near) {
          for (const Node other : far) join(side, own, other, origin);
        }
        continue;
      }
      const Node first = add_vertices(across, 1);
      const Node second = add_vertices(side, 1);
      for (const Node own : near) join(side, own, first, origin);
      join(side, second, first);
      for (const Node other : far) join(side, second, other);
    }
  }

  // The i-th of the clones that are left over is matched to the i-th vertex of a pool, so a band is enough.
  void add_pools() {
    for (const std::size_t side : {0U, 1U}) {
      const auto size = static_cast<std::size_t>(plan_->left_over_[side]);
      for (std::size_t place = 0; place < size; ++place) {
        const Node node = add_vertices(plan_->opposite(side), 1);
        for (const Node clone : std::span(optional_[side]).subspan(place, optional_[side].size() - size + 1))
          join(side, clone, node);
      }
    }
  }

  // A matching and its image leave out the same clones, and those are matched to each other.
  void add_mirror() {
    const std::array<Node, 2> images{count_[plan_->opposite(0)], count_[plan_->opposite(1)]};
    const std::size_t first_side = limits_->graph().is_bipartite() ? 0 : 1;
    const std::size_t originals = edges_.size();
    edges_.reserve(2 * originals);
    for (const Multigraph::Edge& edge : std::span(edges_).first(originals))
      join(1, images[first_side] + edge.u, images[1] + edge.v);
    for (const std::size_t side : {0U, 1U}) {
      for (const Node clone : optional_[side]) join(side, clone, images[side] + clone);
    }
    count_ = {count_[0] + count_[1], count_[1] + count_[first_side]};
  }

  void give_values(Gadget& gadget) const {
    const Multigraph& graph = limits_->graph();
    const auto column = [&](auto value_of, std::int64_t of_padding) {
      std::vector<std::int64_t> values;
      values.reserve(gadget.origins.size());
      for (const std::uint32_t origin : gadget.origins)
        values.push_back(origin == Gadget::padding ? of_padding : value_of(origin));
      return values;
    };
    if (gadget.goal.objective != Goal::Objective::none)
      gadget.graph.set_costs(column([&](std::size_t edge) { return graph.cost(edge); }, 0),
                             graph.cost_unit());
    std::int64_t unlisted = 0;
    while (gadget.goal.counts.contains(unlisted)) ++unlisted;
    if (!gadget.goal.counts.empty())
      gadget.graph.set_colours(column([&](std::size_t edge) { return graph.colour(edge); }, unlisted));
  }

  const GadgetPlan* plan_;
  const problems::Limits* limits_;
  std::array<Node, 2> count_{};
  std::array<std::vector<Node>, 2> optional_;
  std::vector<Node> first_clones_;
  std::vector<Multigraph::Edge> edges_;
  std::vector<std::uint32_t> origins_;
};

GadgetPlan::GadgetPlan(const problems::Remainder& remainder)
    : remainder_(&remainder), stars_(remainder.ranges().size()) {
  const problems::Limits& limits = remainder.limits();
  std::vector<Wide> uses(stars_.size());
  for (std::size_t edge = 0; edge < limits.graph().edges().size(); ++edge) {
    const auto [u, v] = limits.ends_of(edge);
    for (const std::size_t end : {u, v}) uses[end] += remainder.uses(edge);
  }
  for (std::size_t vertex = 0; vertex < stars_.size(); ++vertex) {
    const auto [least, most] = remainder.ranges()[vertex];
    is_impossible_ = is_impossible_ || most < 0 || least > uses[vertex];
    const bool has_ports = least < most && uses[vertex] <= most;
    const Star& star = stars_[vertex] = {least, has_ports ? least : most, has_ports};
    required_[side_of(vertex)] += static_cast<double>(star.required);
    optional_[side_of(vertex)] += static_cast<double>(star.clones - star.required);
  }
  count_edges();
  choose_absorber();
  if (is_impossible_) vertices_ = {edges_ = 0, 2};
}

bool GadgetPlan::is_direct(std::size_t edge) const {
  const auto limits_it = [&](const Star& star) {
    return star.clones <= (star.has_ports ? 0 : remainder_->uses(edge));
  };
  const auto [u, v] = remainder_->limits().ends_of(edge);
  return limits_it(stars_[u]) || limits_it(stars_[v]);
}

// Doubles count exactly as far as the limits go.
void GadgetPlan::count_edges() {
  const problems::Limits& limits = remainder_->limits();
  for (std::size_t edge = 0; edge < limits.graph().edges().size(); ++edge) {
    const auto uses = static_cast<double>(remainder_->uses(edge));
    if (uses == 0) continue;
    const bool direct = is_direct(edge);
    const auto add_end = [&](std::size_t vertex) {
      const Star& star = stars_[vertex];
      optional_[side_of(vertex)] += star.has_ports ? uses : 0;
      vertices_[side_of(vertex)] += direct ? 0 : uses;
      return static_cast<double>(star.clones) + (!star.has_ports ? 0 : direct ? uses : 1);
    };
    const double near = add_end(limits.ends_of(edge).first);
    const double far = add_end(limits.ends_of(edge).second);
    edges_ += direct ? near * far : uses * (near + far + 1);
  }
  for (const std::size_t side : {0U, 1U}) vertices_[side] += required_[side] + optional_[side];
}

// A pool takes up a known number of clones, and a mirror any number. Where both would do, the smaller wins.
void GadgetPlan::choose_absorber() {
  const bool is_bipartite = remainder_->limits().graph().is_bipartite();
  if (!remainder_->size() && optional_[0] + optional_[1] == 0) return;
  std::optional<double> implied;
  if (is_bipartite && (optional_[0] == 0 || optional_[1] == 0))
    implied = required_[optional_[0] == 0 ? 0 : 1];
  const std::optional<double> size = remainder_->size() ? problems::to_double(*remainder_->size()) : implied;
  double of_pools = 0;
  for (std::size_t side = is_bipartite ? 0 : 1; side < 2 && size; ++side) {
    left_over_[side] = required_[side] + optional_[side] - (is_bipartite ? 1 : 2) * *size;
    is_impossible_ = is_impossible_ || left_over_[side] < 0 || left_over_[side] > optional_[side];
    of_pools += left_over_[side] * (optional_[side] - left_over_[side] + 1);
  }
  const double of_mirror = edges_ + optional_[0] + optional_[1];
  is_mirrored_ = !size || (size == implied && of_pools > 4 * of_mirror);
  edges_ += is_mirrored_ ? of_mirror : of_pools;
  if (!is_mirrored_) vertices_[1] += left_over_[0] + left_over_[1];
}

Gadget GadgetPlan::build() const { return Builder(*this).build(); }

}  // namespace pinmatch::reductions
