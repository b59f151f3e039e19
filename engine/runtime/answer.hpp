// What every entry point does around its solver.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "engine/runtime/run.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

// Lets `solver` fill in a result. If it is stopped, only the method survives and the answer is unknown.
template <class SomeResult, class Solver>
SomeResult answer_with(Run& run, Solver solver) {
  SomeResult result;
  try {
    solver(result);
  } catch (const Stopped& stopped) {
    std::string method = std::move(result.method);
    result = {};
    result.method = std::move(method);
    result.reason = stopped.what();
  } catch (...) {
    run.collectives().leave();
    throw;
  }
  run.collectives().leave();
  result.statistics = run.progress().statistics();
  result.seconds = run.progress().seconds();
  result.plan = run.plan();
  return result;
}

inline void say_yes(Result& result) {
  result.answer = Answer::yes;
  result.error_bound = 0;
}

inline void say_no(Result& result, std::string reason, double error_bound = 0) {
  result.answer = Answer::no;
  result.reason = std::move(reason);
  result.error_bound = error_bound;
}

// A wrong witness or certificate must never leave the library.
inline void insist(const Verification& verification) {
  if (!verification) throw std::logic_error("pinmatch's own result failed its check: " + verification.fault);
}

}  // namespace pinmatch::engine
