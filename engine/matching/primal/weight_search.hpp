// Two ways to bring a walk to an exact weight, and the merging of lists that both end with. The files of
// their names describe them.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/matching/primal/hole_walk.hpp"

namespace pinmatch::engine {

struct RegionOutcome {
  std::optional<WalkGraph::Mates> solution{};
  double wanted_steps = 0;  // if the attempt was too short to be worth making
};

// `step` divides all differences between the weights of perfect matchings. The lists have at most `samples`
// weights in all.
RegionOutcome search_by_regions(HoleWalk& walk, Wide step, double samples, Random& random, Attempt& attempt);

// As many as so many steps can find and so many bytes can hold.
double affordable_samples(double steps, double bytes);

// Returns a perfect matching of the target's weight, or nothing. It holds at most `samples` weights.
std::optional<WalkGraph::Mates> search_by_crossover(HoleWalk& walk, double samples, Random& random,
                                                    Attempt& attempt);

// Returns the index of a number in each list, or nothing if it finds no such choice. No list is empty.
std::optional<std::vector<std::size_t>> choose_zero_sum(std::vector<std::vector<Wide>> lists,
                                                        std::size_t length, Attempt& attempt);

// What that takes for each number of each list.
inline constexpr double merge_bytes_per_number = 112;

}  // namespace pinmatch::engine
