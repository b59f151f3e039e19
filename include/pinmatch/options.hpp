// How to solve. Unless a limit is reached, a result is the same on any number of threads and any CPU.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>

namespace pinmatch {

// For covering; all but automatic and search need two visits. Matching has only the algebraic engine.
enum class Method {
  automatic,
  algebraic,    // randomized determinants
  greedy,       // linear time, for at most two distinct frequencies
  brute_force,  // tries up to n! orders
  search,       // exact, with a memory of dead ends; suits many distinct frequencies
};

struct Progress {
  std::string_view phase;              // words for people; valid during the callback
  double fraction = 0;                 // of this phase, from 0 to 1
  std::optional<double> seconds_left;  // in this phase, once its pace is known
};

struct Options {
  Method method = Method::automatic;
  bool witness = true;  // false: decide only
  int threads = 0;      // at most 4096. 0: OpenMP's default
  std::uint64_t seed = 0;
  double error = 1e-12;  // the accepted chance of a wrong "no", from 1e-300 to below 1
  double time_limit = std::numeric_limits<double>::infinity();  // seconds
  std::uint64_t memory_limit = 0;  // bytes, beyond the instance itself. 0: half of the machine's

  // Take no determinant, and let automatic mean algebraic. Where one is needed, the answer is unknown and the
  // result has the plan; it has a reason only if the plan does not fit the limits.
  bool plan_only = false;

  // Both are called on the calling thread only, some tens of times a second. An exception that they throw
  // stops the work and reaches the caller.
  std::function<bool()> cancel;  // true ends the call with Answer::unknown
  std::function<void(const Progress&)> progress;
};

}  // namespace pinmatch
