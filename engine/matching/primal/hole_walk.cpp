#include "engine/matching/primal/hole_walk.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench matching` shows the effect of these and of the styles below. Each can be halved or
// doubled at little cost.
constexpr float price_adaptation = 0.01F;  // of a colour's price, in counts, for every few moves
constexpr float tilt_adaptation = 0.05F;   // as a fraction, for each closing
constexpr float most_tilt_change = 64;     // as a factor
constexpr float bias_adaptation = 0.05F;   // as a cost, for each closing
constexpr float most_bias = 4;
constexpr float fatigue_per_visit = 0.3F;
constexpr float closing_bonus = 4;
constexpr std::size_t least_window = 32;  // a move looks at so many edges, or at four for each colour

// The least of energy + noise is a choice by the heat-bath rule, if the noise has Gumbel's distribution. A
// move reads a random stretch of this table.

constexpr std::size_t noise_size = 1024;

const std::array<float, noise_size>& noise_table() {
  static const std::array<float, noise_size> table = [] {
    std::array<float, noise_size> noise{};
    Random random(1);
    for (float& each : noise) each = static_cast<float>(binary_log(random.exponential() + 1e-6));
    return noise;
  }();
  return table;
}

}  // namespace

WalkStyle usual_style(const WalkGraph& graph) {
  WalkStyle style{.reluctance = 5};
  // More colours need a colder walk for all their counts to be right at once, and a cold walk moves slowly.
  if (graph.model().has_colours())
    style.per_count = std::clamp(static_cast<float>(graph.model().rows.size()) / 6, 1.0F, 3.5F);
  if (graph.room()) {
    // At a low temperature T, a share of the pairs in proportion to T has reduced costs of about T.
    style.tilt = static_cast<float>(1.5 / std::sqrt(*graph.room() + 1e-4));
    style.per_gap = 0.5F;
  } else if (!graph.model().has_colours()) {
    style.per_gap = 8;
  }
  return style;
}

WalkStyle random_style(const WalkGraph& graph, Random& random) {
  WalkStyle style = usual_style(graph);
  const auto vary = [&](float& term, double bits) {
    term *= static_cast<float>(power_of_two(bits * (2 * random.fraction() - 1)));
  };
  vary(style.per_count, 1.2);
  vary(style.per_gap, 2);
  vary(style.tilt, 1.5);
  vary(style.reluctance, 1.5);

  return style;
}

HoleWalk::HoleWalk(const WalkGraph& graph, const WalkStyle& style, WalkGraph::Mates mates,
                   const std::vector<Wide>& excess, std::uint64_t seed)
    : graph_(&graph),
      style_(style),
      mates_(std::move(mates)),
      random_(seed),
      window_(std::max(least_window, 4 * excess.size())),
      next_opened_(random_.below(mates_.size())),
      tilt_(style.tilt),
      count_excess_(excess.size()),
      fatigue_(style.tilt > 0 ? mates_.size() : 0),
      pressure_(excess.size()) {
  if (!graph.model().has_colours()) {
    raise_target(-excess.front());
    return;
  }
  for (std::size_t colour = 0; colour < excess.size(); ++colour) {
    count_excess_[colour] = static_cast<std::int32_t>(excess[colour]);
    pressure_[colour] = static_cast<float>(count_excess_[colour]);
    squares_ += static_cast<std::int64_t>(excess[colour] * excess[colour]);
  }
  for (const Link& link : mates_) cost_ += link.cost / 2;
}

void HoleWalk::raise_target(Wide rise) {
  weight_excess_ -= rise;
  cost_ = to_double(weight_excess_) * graph_->cost_of_weight();
}

void HoleWalk::count(const Link& link, int sign) {
  cost_ += static_cast<float>(sign) * link.cost;
  if (!graph_->model().has_colours()) {
    weight_excess_ += sign * Wide{graph_->model().edges[link.edge].weight};
    return;
  }
  squares_ += std::int64_t{2} * sign * count_excess_[link.colour] + 1;
  count_excess_[link.colour] += sign;
  pressure_[link.colour] += static_cast<float>(sign);
}

void HoleWalk::pair_up(Vertex vertex, Link link) {
  count(link, 1);
  mates_[vertex] = link;
  const Vertex mate = std::exchange(link.to, vertex);
  mates_[mate] = link;
}

// The goal may lie where few matchings do. Then the counts would hover to one side of it, but for these
// prices.
void HoleWalk::adapt_prices() {
  moves_until_adapting_ = 8 + pressure_.size();
  for (std::size_t colour = 0; colour < pressure_.size(); ++colour)
    pressure_[colour] += price_adaptation * static_cast<float>(std::clamp(count_excess_[colour], -1, 1));
}

const HoleWalk::Link& HoleWalk::choose(const Hole& hole, Vertex other, Attempt& attempt) {
  std::span<const Link> links = (*graph_)[hole.vertex];
  if (links.size() > window_) {
    // The stretches at the ends are chosen more often, so that all edges have about the same chance.
    const std::size_t end = random_.below(links.size() + window_);
    links = links.subspan(std::clamp(end, window_, links.size()) - window_, window_);
  }
  attempt.spend(links.size() + 8);
  const std::array<float, noise_size>& noise = noise_table();
  std::size_t place = random_.below(noise_size);
  const float cost = static_cast<float>(cost_) + bias_;
  const float per_pressure = 2 * style_.per_count;
  // Without a tilt, nothing is lost by closing a walk for a weight, and each closing is a new weight.
  const bool closes_eagerly = style_.per_count == 0 && fatigue_.empty();
  const Link* best = links.data();
  float least = HUGE_VALF;
  for (const Link& link : links) {
    if (link.to == other) {
      const bool meets_counts = squares_ == 1 && count_excess_[link.colour] == -1;
      if (meets_counts || (closes_eagerly && link.edge != hole.lost)) return link;
    }
    const Link& evicted = mates_[link.to == other ? next_opened_ : link.to];
    const float shift =
        pressure_[link.colour] - pressure_[evicted.colour] + (link.colour == evicted.colour ? 0.0F : 1.0F);
    const float change = link.cost - evicted.cost;
    float energy = per_pressure * shift + style_.per_gap * std::abs(cost + change) +
                   (link.edge == hole.lost ? style_.reluctance : 0) + noise[place++ % noise_size];
    if (!fatigue_.empty()) {
      energy += tilt_ * change + fatigue_[evicted.to];
      if (link.to == other) energy += fatigue_[next_opened_] - fatigue_[other] - closing_bonus;
    }
    best = energy < least ? &link : best;
    least = std::min(least, energy);
  }
  return *best;
}

void HoleWalk::undo_excursion(Vertex opened, const Link& dropped) {
  for (; !excursion_.empty(); excursion_.pop_back()) {
    const Move& move = excursion_.back();
    count(mates_[move.taken], -1);
    pair_up(move.taken, move.evicted);
  }
  pair_up(opened, dropped);
}

// After closing to a new matching. The tilt, or else the bias, tends to that at which half of them are too
// costly.
void HoleWalk::settle() {
  if (!graph_->model().has_colours()) {
    raise_target(0);
    has_come_near_ = has_come_near_ || std::abs(cost_) < 1;
  }
  if (fatigue_.empty() && style_.per_gap > 0)
    bias_ = std::clamp(bias_ + (cost_ > 0 ? bias_adaptation : -bias_adaptation), -most_bias, most_bias);
  tilt_ = std::clamp(tilt_ * (cost_ > 0 ? 1 + tilt_adaptation : 1 - tilt_adaptation),
                     style_.tilt / most_tilt_change, style_.tilt * most_tilt_change);
}

bool HoleWalk::close(Attempt& attempt) {
  const Vertex opened = std::exchange(next_opened_, random_.below(mates_.size()));
  const Link dropped = mates_[opened];
  count(dropped, -1);
  holes_ = {Hole{opened, dropped.edge}, Hole{dropped.to, dropped.edge}};
  excursion_.clear();
  while (attempt.may_go_on()) {
    if (moves_until_adapting_-- == 0) adapt_prices();
    has_come_near_ = has_come_near_ || squares_ == 1;
    const std::size_t moving = random_.next() & 1U;
    Hole& hole = holes_[moving];
    const Vertex other = holes_[1 - moving].vertex;
    const Link& link = choose(hole, other, attempt);
    // The potentials slope in ways that can keep the holes apart. Fatigue fills the hollows in which they
    // stay.
    if (!fatigue_.empty()) fatigue_[hole.vertex] += fatigue_per_visit;
    if (link.to == other) {
      pair_up(hole.vertex, link);
      if (link.edge != dropped.edge) settle();
      return true;
    }
    const Link evicted = mates_[link.to];
    count(evicted, -1);
    pair_up(hole.vertex, link);
    hole = {evicted.to, evicted.edge};
    if (style_.longest_excursion == 0) continue;
    excursion_.push_back({evicted, link.to});
    if (excursion_.size() < style_.longest_excursion) continue;
    undo_excursion(opened, dropped);
    return true;
  }
  return false;
}

}  // namespace pinmatch::engine
