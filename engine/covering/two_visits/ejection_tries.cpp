#include "engine/covering/two_visits/ejection_tries.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

#include "engine/covering/two_visits/ejection.hpp"

namespace pinmatch::engine {
namespace {

// Tuning; `scripts/bench solvers reach` shows the effect. The tries take these discounts in turn. At the
// first, 125 moves that pick a free slot double its weight, which suits rough prices. Nested blocks need
// less.
constexpr std::array discounts{0.008F, 0.001F, 0.0F};

// A try that has not ended after so many moves for each agent is seldom better than a new one. Beyond that,
// the length and the number of the tries grow alike.
constexpr double moves_per_agent = 2048;
constexpr double most_tries = 512;

}  // namespace

template <class... Arguments>
EjectionTries::Pairs EjectionTries::search_by(double moves, double moves_per_try,
                                              std::span<const LongTry> long_tries,
                                              const Arguments&... arguments) {
  const auto tries = static_cast<std::size_t>(std::min(std::ceil(moves / moves_per_try), most_tries));
  const double steps =
      Ejection::steps_per_move * moves / static_cast<double>(std::max<std::size_t>(tries, 1));
  Pairs pairs;
  std::size_t finder = tries;
  std::mutex mutex;
  const auto attempt_one = [&](Attempt& attempt) {
    if (attempt.index() >= tries) {
      long_tries[attempt.index() - tries](attempt);
      return false;
    }
    const std::uint64_t number = tries_ + attempt.index();
    Ejection ejection(*pairing_, algebra::mix(run_->options().seed) + (number << 40U),
                      discounts.at(number % discounts.size()), attempt);
    if (!ejection.search(arguments...)) return false;
    const std::lock_guard lock(mutex);
    if (attempt.index() < finder) {
      finder = attempt.index();
      pairs = ejection.pairs();
    }
    return true;
  };
  first_success({tries + long_tries.size(), steps, Ejection::bytes(*pairing_), long_tries.size()},
                attempt_one, *run_);
  tries_ += tries;
  return pairs;
}

EjectionTries::Pairs EjectionTries::search(const Guide& guide, std::span<const reductions::Pair> placed,
                                           double moves, std::span<const LongTry> long_tries) {
  const double least = moves_per_agent * pairing_->agents;
  return search_by(moves, std::max(least, std::sqrt(least * moves / 4)), long_tries, guide, placed);
}

EjectionTries::Pairs EjectionTries::search(const SmoothGuide& guide, double moves) {
  return search_by(moves, moves, {}, guide);
}

}  // namespace pinmatch::engine
