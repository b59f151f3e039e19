// The state of a search for the best solution. Without an objective all costs are 0, so the first solution
// ends it.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/matching/model/model.hpp"

namespace pinmatch::engine {

struct Solution {
  Wide cost;
  std::vector<std::uint32_t> edges;  // their originals
};

struct Incumbent {
  Wide lower_bound = 0;  // no solution costs less
  Wide cutoff = 0;       // only solutions that cost at most this are wanted; it falls with each
  std::optional<Solution> best{};

  bool is_done() const { return cutoff < lower_bound; }

  void keep(std::optional<Solution> solution, const Objective& objective) {
    if (!solution || (best && best->cost <= solution->cost)) return;
    cutoff = std::min(cutoff, solution->cost - objective.costs.step);
    best = std::move(solution);
  }

  // Keeps a matching of the model if it meets the rows and is the best so far.
  void offer(const Model& model, std::span<const EdgeIndex> matching) {
    if (!is_within_ranges(model, sums_of(model, matching))) return;
    if (const Wide cost = cost_of(model, matching); !best || cost < best->cost)
      keep(Solution{cost, complete_with(model, matching)}, model.objective);
  }
};

}  // namespace pinmatch::engine
