// The search for an exact weight. Walking until the weight is right takes time in proportion to the spread of
// the weights. So the walk only gets near the target. Then disjoint regions of the graph are each walked
// alone, which gives a list of weights for each, and one weight from each list is chosen to close the gap.
// list_merge.cpp gives the cost of that choice.
#include "engine/matching/primal/weight_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "engine/matching/primal/cycles.hpp"

namespace pinmatch::engine {
namespace {

// Tuning. `scripts/bench matching` shows the effect of these, in the families by weight.
constexpr double steps_per_sample = 64;   // at least; in a sparse region the walk takes longer to close
constexpr double most_samples = 0x1p20;   // in all lists together
constexpr double merged_per_sampled = 4;  // a sum costs less than a sample, so merged lists are longer
constexpr double least_length = 16;
constexpr double bits_per_failure = 2;  // by which the spread of the weights is taken to be wider
constexpr std::size_t most_regions = 64;
constexpr double cycles_per_bit =
    1.5;  // of a list's length; with few edges between them, each cycle gives one bit
constexpr std::size_t steps_to_set_up = 1024;  // for the allocations of one try
constexpr int closings_to_get_near = 64;
constexpr float spread = 1;  // of the costs at which a walk closes

// A part of the graph that the matching does not leave. Its walk is repeatable, so only the weights are
// stored.
class Region {
 public:
  Region(const HoleWalk& whole, std::span<const Vertex> vertices, std::vector<Vertex>& numbers, Wide excess,
         std::uint64_t seed)
      : vertices_(vertices),
        graph_(whole.graph(), vertices, numbers),
        style_(whole.style()),
        excess_(excess),
        seed_(seed) {
    for (Vertex number = 0; number < vertices.size(); ++number) {
      mates_.push_back(whole.mates()[vertices[number]]);
      mates_.back().to = number ^ 1U;
    }
  }

  std::vector<Wide> sample(std::size_t count, Attempt& attempt) const {
    HoleWalk walk(graph_, style_, mates_, {excess_}, seed_);
    std::vector<Wide> excesses{excess_};
    while (excesses.size() < count && walk.close(attempt)) {
      if (walk.weight_excess() != excesses.back()) excesses.push_back(walk.weight_excess());
    }
    return excesses;
  }

  // Changes the matching to the region's sample with this index. False if the attempt was cut short.
  bool replay(std::size_t index, Attempt attempt, WalkGraph::Mates& mates) const {
    HoleWalk walk(graph_, style_, mates_, {excess_}, seed_);
    for (std::size_t count = 0; count < index;) {
      const Wide last = walk.weight_excess();
      if (!walk.close(attempt)) return false;
      if (walk.weight_excess() != last) ++count;
    }
    for (Vertex number = 0; number < vertices_.size(); ++number) {
      WalkGraph::Link& link = mates[vertices_[number]] = walk.mates()[number];
      link.to = vertices_[link.to];
    }
    return true;
  }

 private:
  std::span<const Vertex> vertices_;
  WalkGraph graph_;
  WalkStyle style_;
  WalkGraph::Mates mates_;
  Wide excess_;
  std::uint64_t seed_;
};

struct ListPlan {
  std::size_t regions;
  double length;
  double merged_length = 0;

  // 2^h lists of length L reach (h + 1) log L bits, and a merge loses about one.
  static ListPlan of(std::size_t regions, double bits) {
    const double length_bits = bits / static_cast<double>(std::bit_width(regions)) + 1;
    return {regions, std::max(least_length, power_of_two(length_bits))};
  }

  double samples() const { return static_cast<double>(regions) * length; }
};

// The fewest samples, if there are cycles enough.
ListPlan ideal_plan(double bits) {
  ListPlan plan = ListPlan::of(1, bits);
  while (plan.regions < most_regions && ListPlan::of(2 * plan.regions, bits).samples() < plan.samples())
    plan = ListPlan::of(2 * plan.regions, bits);
  return plan;
}

std::span<const Vertex> vertices_of_region(const Cycles& cycles, std::size_t region, std::size_t regions) {
  return cycles.vertices_of(region * cycles.size() / regions, (region + 1) * cycles.size() / regions);
}

// About the logarithm of the number of perfect matchings in each of so many regions, by Schrijver's bound for
// the mean degree of the first.
double bits_in_region(const WalkGraph& whole, const Cycles& cycles, std::size_t regions,
                      std::vector<Vertex>& numbers) {
  const WalkGraph region(whole, vertices_of_region(cycles, 0, regions), numbers);
  const double degree = std::max(2.0, static_cast<double>(region.links()) / region.vertices());
  const double per_pair = (degree - 1) * binary_log(degree - 1) - (degree - 2) * binary_log(degree);
  return per_pair * region.vertices() / 2 +
         0.75 * static_cast<double>(cycles.size()) / static_cast<double>(regions);
}

// Fewer and larger regions have more matchings each, but need longer lists.
ListPlan plan_lists(const WalkGraph& graph, const Cycles& cycles, double bits, std::vector<Vertex>& numbers) {
  ListPlan plan = ListPlan::of(std::min(ideal_plan(bits).regions, std::bit_floor(cycles.size())), bits);
  const auto is_too_long = [&] {
    return binary_log(plan.length) > bits_in_region(graph, cycles, plan.regions, numbers) + 1;
  };
  while (plan.regions > 2 && is_too_long()) plan = ListPlan::of(plan.regions / 2, bits);
  // With so few matchings, hardly any weight is attained, and one try is as good as another.
  if (is_too_long()) plan.length = least_length;
  return plan;
}

// A sparse region takes longer to close.
double steps_for(ListPlan plan, const Cycles& cycles) {
  return plan.samples() * (steps_per_sample + 6 * static_cast<double>(cycles.vertices.size()) /
                                                  static_cast<double>(plan.regions));
}

// Returns false if the attempt ends first. A walk that has crossed the target may never come nearer than it
// is.
bool get_near(HoleWalk& walk, Attempt& attempt) {
  const bool starts_above = walk.weight_excess() > 0;
  for (int since_crossing = 0; std::abs(walk.cost()) > spread && since_crossing < closings_to_get_near;) {
    if (!walk.close(attempt)) return false;
    if (since_crossing > 0 || (walk.weight_excess() > 0) != starts_above) ++since_crossing;
  }
  return true;
}

// Returns the matching if one weight from each region closes the gap.
std::optional<WalkGraph::Mates> combine_regions(const HoleWalk& walk, const Cycles& cycles, ListPlan plan,
                                                Wide step, std::vector<Vertex>& numbers, Random& random,
                                                Attempt& attempt) {
  // A region with few matchings must not use up the time of the others.
  const double steps_each = steps_for(plan, cycles) / static_cast<double>(plan.regions);
  const auto length = static_cast<std::size_t>(plan.length);
  const auto gap_before = [&](std::size_t region) {
    return walk.weight_excess() / step * static_cast<Wide>(region) / static_cast<Wide>(plan.regions) * step;
  };

  std::vector<Region> regions;
  std::vector<std::vector<Wide>> lists;
  for (std::size_t i = 0; i < plan.regions; ++i) {
    regions.emplace_back(walk, vertices_of_region(cycles, i, plan.regions), numbers,
                         gap_before(i + 1) - gap_before(i), random.next());
    Attempt part = attempt.part(steps_each);
    lists.push_back(regions.back().sample(length, part));
    attempt.charge(steps_each - part.left());
  }
  const std::optional<std::vector<std::size_t>> chosen =
      choose_zero_sum(std::move(lists), static_cast<std::size_t>(plan.merged_length), attempt);
  if (!chosen) return std::nullopt;
  WalkGraph::Mates mates = walk.mates();
  for (std::size_t i = 0; i < regions.size(); ++i) {
    if (!regions[i].replay((*chosen)[i], attempt.part(steps_each), mates)) return std::nullopt;
  }
  return mates;
}

}  // namespace

double affordable_samples(double steps, double bytes) {
  return std::max(least_length, std::min({2 * merged_per_sampled * steps / steps_per_sample,
                                          bytes / merge_bytes_per_number, most_samples}));
}

RegionOutcome search_by_regions(HoleWalk& walk, Wide step, double samples, Random& random, Attempt& attempt) {
  const WalkGraph& graph = walk.graph();
  const double budget = attempt.left();
  std::vector<Vertex> numbers(graph.vertices(), no_vertex);
  double bits = binary_log(1 + spread / (std::abs(graph.cost_of_weight()) * to_double(step)));
  for (bool is_first = true; get_near(walk, attempt); is_first = false) {
    if (walk.meets_goal()) return {walk.mates()};
    const ListPlan ideal = ideal_plan(bits);
    const double wanted = cycles_per_bit * static_cast<double>(ideal.regions) * binary_log(ideal.length);
    const Cycles cycles =
        find_cycles(graph, walk.mates(), static_cast<std::size_t>(wanted), spread, random, attempt);
    attempt.spend(steps_to_set_up + graph.vertices() +
                  2 * graph.links() * cycles.vertices.size() / graph.vertices());
    if (cycles.size() > 0) {
      ListPlan plan = plan_lists(graph, cycles, bits, numbers);
      plan.length = std::min(plan.length, most_samples / static_cast<double>(plan.regions));
      // Shorter lists would lose bits at every level, so an attempt rather overruns or waits for a longer
      // one.
      const double steps = steps_for(plan, cycles);
      if (is_first && steps > 2 * budget) return {std::nullopt, steps};
      const double longest = std::max(1.0, samples / static_cast<double>(plan.regions));
      plan.length = std::clamp(plan.length * std::min(1.0, 2 * budget / steps), 1.0, longest);
      plan.merged_length = std::min(merged_per_sampled * plan.length, longest);
      if (auto mates = combine_regions(walk, cycles, plan, step, numbers, random, attempt))
        return {std::move(mates)};
    }
    bits = std::min(bits + bits_per_failure, 128.0);
    if (!walk.close(attempt)) break;
  }
  return {};
}

}  // namespace pinmatch::engine
