// The algorithms for 2-Visits Covering. All use the disconnection lemma: if there is a schedule, there is one
// with the first visits in slots 1..n. None of them verifies what it finds.
#pragma once

#include <string>

#include "engine/run.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch::engine {

struct CoveringOutcome {
  bool found = false;
  double error_bound = 0;
  std::string reason;  // if not found
  Schedule schedule;   // if found and the options ask for a witness

  static CoveringOutcome yes(Schedule schedule) { return {true, 0, {}, std::move(schedule)}; }
  static CoveringOutcome no(std::string reason, double error_bound = 0) {
    return {false, error_bound, std::move(reason), {}};
  }
};

// For at most two distinct frequencies.
CoveringOutcome solve_greedily(const Covering& covering, Run& run);

CoveringOutcome solve_by_brute_force(const Covering& covering, Run& run);

CoveringOutcome solve_algebraically(const Covering& covering, Run& run);

}  // namespace pinmatch::engine
