// Exact matching from start to end: shrink, choose a route, decide, recover the witness.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/matching/problem.hpp"
#include "engine/matching/shrink.hpp"

namespace pinmatch::engine {

struct Outcome {
  bool found = false;
  double error_bound = 0;
  std::string reason;                // if not found
  std::vector<std::uint32_t> edges;  // if found and the options ask for a witness; not yet verified

  static Outcome yes(std::vector<std::uint32_t> edges) { return {true, 0, {}, std::move(edges)}; }
  static Outcome no(std::string reason, double error_bound = 0) {
    return {false, error_bound, std::move(reason), {}};
  }
};

// The caller reserves problem_bytes() for the problem.
Outcome solve_problem(Problem problem, Effort effort, Run& run);

// The user's edges of a solution, for a problem that is known to have one.
std::vector<std::uint32_t> solve_feasible(Problem problem, Run& run);

}  // namespace pinmatch::engine
