#include "pinmatch/covering.hpp"
#include "reductions/agents.hpp"
#include "reductions/density.hpp"
#include "reductions/prefix_bound.hpp"

namespace pinmatch {

Bounds bounds(const Covering& covering) {
  if (covering.switch_after() != 0) {
    Bounds later = bounds(reductions::after_switch(covering));
    later.meets_upper_threshold.reset();
    return later;
  }
  constexpr long most_bits = 1L << 18U;
  Bounds known;
  known.density = reductions::density_text(covering.groups(), most_bits).value_or("");
  known.rounded_density = reductions::rounded_density(covering.groups());
  if (covering.visits() == 1) return known;
  known.meets_lower_threshold = !reductions::density_is_below_one(covering.groups());
  if (covering.visits() == Covering::forever) {
    known.meets_upper_threshold = reductions::density_ensures_a_cycle(covering.groups());
  } else {
    const reductions::Prefix prefix = reductions::tightest_prefix(covering);
    known.meets_prefix_bound = prefix.room() >= 0;
    known.prefix_agents = prefix.agents;
    known.prefix_room = reductions::to_text(prefix.room());
  }
  return known;
}

}  // namespace pinmatch
