// The disconnection lemma. There are as many second visits in slots 1..n as first visits after them. Swapping
// one of each makes the first visit earlier and the second later, so both agents' gaps grow.
#include <utility>

#include "pinmatch/reductions.hpp"
#include "reductions/preconditions.hpp"

namespace pinmatch {

Schedule normal_form(const Covering& covering, const Schedule& schedule) {
  reductions::require_two_visits(covering, "the normal form");
  reductions::require_solution(verify(covering, schedule));
  const std::size_t n = schedule.size() / 2;
  Schedule normal = schedule;
  std::vector<bool> has_begun(n + 1);
  std::vector<std::size_t> early_seconds;
  for (std::size_t slot = 0; slot < 2 * n; ++slot) {
    const auto agent = static_cast<std::size_t>(schedule[slot]);
    if (slot < n && has_begun[agent]) early_seconds.push_back(slot);
    if (slot >= n && !has_begun[agent]) {
      std::swap(normal[slot], normal[early_seconds.back()]);
      early_seconds.pop_back();
    }
    has_begun[agent] = true;
  }
  return normal;
}

}  // namespace pinmatch
