// One thread's means of solving, in a batch.
#pragma once

#include "engine/covering/chooser.hpp"
#include "engine/runtime/helpers.hpp"
#include "engine/runtime/shared_memory.hpp"

namespace pinmatch::engine {

// The memory that the work on an item takes, for each of its bytes. It is greatest while a graph is read: a
// cell of two bytes becomes a place in the text and an edge, in growing vectors.
constexpr double bytes_per_item_byte = 32;

struct BatchSolver {
  Options options;
  Helpers* helpers = nullptr;
  MemoryClaim* claim = nullptr;

  // Calls `solve` with a new run; and again, if the other threads have left it too little memory.
  template <class Solve>
  auto with_run(const Solve& solve) const {
    const auto attempt = [&] {
      Run run(options, {}, helpers, claim);
      return solve(run);
    };
    return claim == nullptr ? attempt() : claim->retry(attempt, options.cancel);
  }

  // For `work` that holds so much beside its runs, such as a graph that it reads. It is repeated as a whole.
  template <class Work>
  void while_holding(double bytes, const Work& work) const {
    claim == nullptr ? work() : claim->retry(work, options.cancel, bytes);
  }

  CoveringResult solve(const Covering& covering) const {
    return with_run([&](Run& run) { return solve_within(covering, run); });
  }
};

}  // namespace pinmatch::engine
