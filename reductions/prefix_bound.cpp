#include "reductions/prefix_bound.hpp"

namespace pinmatch::reductions {

std::optional<PrefixViolation> find_prefix_violation(const Covering& covering) {
  // Within a group, needed - available is convex in j, so it is largest at one of the group's ends.
  PrefixViolation prefix{0, 0, 0};
  for (auto group = covering.groups().rbegin(); group != covering.groups().rend(); ++group) {
    prefix.agents += group->count;
    prefix.needed += Wide{group->frequency} * group->count;
    prefix.available = prefix.agents * (2 * covering.agents() - prefix.agents);
    if (prefix.needed > prefix.available) return prefix;
  }
  return std::nullopt;
}

Wide slack(const Covering& covering) {
  Wide left = Wide{covering.agents()} * covering.agents();
  for (const Covering::Group& group : covering.groups()) left -= Wide{group.frequency} * group.count;
  return left;
}

}  // namespace pinmatch::reductions
