#include "problems/prefix_bound.hpp"

namespace pinmatch::problems {
namespace {

// Within a group the room is concave in j, so it is least at one of the group's ends.
PrefixBound extended(const Covering& covering, const PrefixBound& bound, Covering::Group group) {
  const std::int64_t agents = bound.agents + group.count;
  return {agents, bound.needed + Wide{group.frequency} * group.count * (covering.visits() - 1),
          Wide{agents} * (covering.visits() * covering.agents() - agents)};
}

}  // namespace

std::optional<PrefixBound> find_prefix_violation(const Covering& covering) {
  PrefixBound bound{0, 0, 0};
  for (auto group = covering.groups().rbegin(); group != covering.groups().rend(); ++group) {
    bound = extended(covering, bound, *group);
    if (bound.room() < 0) return bound;
  }
  return std::nullopt;
}

PrefixBound tightest_prefix(const Covering& covering) {
  PrefixBound bound{0, 0, 0};
  PrefixBound tightest = extended(covering, bound, {covering.groups().back().frequency, 1});
  for (auto group = covering.groups().rbegin(); group != covering.groups().rend(); ++group) {
    bound = extended(covering, bound, *group);
    if (bound.room() < tightest.room()) tightest = bound;
  }
  return tightest;
}

Wide slack(const Covering& covering) {
  Wide left = Wide{covering.agents()} * covering.agents();
  for (const Covering::Group& group : covering.groups()) left -= Wide{group.frequency} * group.count;
  return left;
}

}  // namespace pinmatch::problems
