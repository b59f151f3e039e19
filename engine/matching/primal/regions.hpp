// The search for an exact weight. Walking until the weight is right takes time in proportion to the spread of
// the weights. So the walk only gets near the target. Then disjoint regions of the graph are each walked
// alone, which gives a list of weights for each, and one weight from each list is chosen to close the gap.
// list_merge.hpp gives the cost of that choice.
#pragma once

#include <optional>

#include "engine/matching/primal/hole_walk.hpp"

namespace pinmatch::engine {

struct RegionOutcome {
  std::optional<WalkGraph::Mates> solution{};
  double wanted_steps = 0;  // if the attempt was too short to be worth making
};

// `step` divides all differences between the weights of perfect matchings. The lists have at most `samples`
// weights in all.
RegionOutcome search_by_regions(HoleWalk& walk, Wide step, double samples, Random& random, Attempt& attempt);

// As many as so many steps can find and so many bytes can hold, and what those take.
double affordable_samples(double steps, double bytes);
double bytes_of_samples(double samples);

}  // namespace pinmatch::engine
