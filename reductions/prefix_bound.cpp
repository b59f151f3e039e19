#include "reductions/prefix_bound.hpp"

namespace pinmatch::reductions {
namespace {

// Within a group the room is concave in j, so it is least at one of the group's ends.
Prefix extended(const Covering& covering, const Prefix& prefix, Covering::Group group) {
  const std::int64_t agents = prefix.agents + group.count;
  return {agents, prefix.needed + Wide{group.frequency} * group.count * (covering.visits() - 1),
          Wide{agents} * (covering.visits() * covering.agents() - agents)};
}

}  // namespace

std::optional<Prefix> find_prefix_violation(const Covering& covering) {
  Prefix prefix{0, 0, 0};
  for (auto group = covering.groups().rbegin(); group != covering.groups().rend(); ++group) {
    prefix = extended(covering, prefix, *group);
    if (prefix.room() < 0) return prefix;
  }
  return std::nullopt;
}

Prefix tightest_prefix(const Covering& covering) {
  Prefix prefix{0, 0, 0};
  Prefix tightest = extended(covering, prefix, {covering.groups().back().frequency, 1});
  for (auto group = covering.groups().rbegin(); group != covering.groups().rend(); ++group) {
    prefix = extended(covering, prefix, *group);
    if (prefix.room() < tightest.room()) tightest = prefix;
  }
  return tightest;
}

Wide slack(const Covering& covering) {
  Wide left = Wide{covering.agents()} * covering.agents();
  for (const Covering::Group& group : covering.groups()) left -= Wide{group.frequency} * group.count;
  return left;
}

}  // namespace pinmatch::reductions
