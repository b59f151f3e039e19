// The lightest and the heaviest perfect matching, or bounds on them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "engine/matching/presolve/lattice.hpp"

namespace pinmatch::engine {

// No perfect matching weighs less than `lightest` or more than `heaviest`, and both lie on the lattice.
struct Extremes {
  Duals light;
  Duals heavy;  // for the negated weights
  Wide lightest;
  Wide heaviest;
};

// The bounds are attained, except that they are left looser once the target is refuted, and on a large graph
// at an end that is far from it. The lattice's step must not be 0.
Extremes find_extremes(const Problem& problem, const Adjacency& adjacency,
                       std::span<const std::int64_t> weights, const Lattice& lattice,
                       std::optional<Wide> target, Run& run);

// The least integer that is at least doubled / 2 and congruent to `base` modulo `step`.
Wide round_up(Wide doubled, Wide base = 0, Wide step = 1);

}  // namespace pinmatch::engine
