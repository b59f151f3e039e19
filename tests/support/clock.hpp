// Time limits that do not depend on how fast or how busy the machine is.
#pragma once

#include <functional>

#include "engine/covering/chooser.hpp"

namespace pinmatch::test {

inline CoveringResult solve_by_clock(const Covering& covering, const Options& options,
                                     const std::function<double()>& clock) {
  engine::Run run(options, {.clock = &clock});
  return engine::solve_within(covering, run);
}

// A millisecond passes whenever the solver looks.
inline CoveringResult solve_by_ticks(const Covering& covering, const Options& options) {
  return solve_by_clock(covering, options, [ticks = 0]() mutable { return 0.001 * ++ticks; });
}

}  // namespace pinmatch::test
