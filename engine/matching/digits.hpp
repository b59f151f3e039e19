// Few distinct weights are colours in disguise. With powers of a base above n, as in the reduction from
// covering, the target's digits leave one vector of counts; in general there may be a few.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/matching/problem.hpp"

namespace pinmatch::engine {

struct Digit {
  std::int64_t weight;
  std::int64_t most;  // no matching has more arcs of this weight
};

// The distinct weights, descending; none if they are too many to be of use.
std::vector<Digit> find_digits(const Problem& problem);

// Every way to reach the problem's target with one arc per pair, as a quota for each digit; nothing if the
// ways are too many or too hard to list.
std::optional<std::vector<std::vector<Quota>>> spell_target(const Problem& problem,
                                                            const std::vector<Digit>& digits);

// The problem with each arc's weight replaced by the entry of `values` for its digit.
Problem relabelled(Problem problem, const std::vector<Digit>& digits, const std::vector<std::int64_t>& values,
                   Run& run);

}  // namespace pinmatch::engine
