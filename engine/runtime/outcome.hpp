// What a solver finds, before it is verified and becomes a result.
#pragma once

#include <string>
#include <utility>

namespace pinmatch::engine {

template <class Witness>
struct OutcomeOf {
  bool found = false;
  double error_bound = 0;
  std::string reason;  // if not found
  Witness witness;     // if found and the options ask for one

  static OutcomeOf yes(Witness witness) { return {true, 0, {}, std::move(witness)}; }
  static OutcomeOf no(std::string reason, double error_bound = 0) {
    return {false, error_bound, std::move(reason), {}};
  }
};

}  // namespace pinmatch::engine
