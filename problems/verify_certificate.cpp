// The proofs that there is no schedule, checked literally. Only the sum of the density is shared with a
// solver.
#include <algorithm>
#include <numeric>
#include <string>

#include "pinmatch/covering.hpp"
#include "problems/density.hpp"
#include "problems/wide.hpp"

namespace pinmatch {

using problems::to_text;
using problems::Wide;
using std::to_string;

namespace {

Verification verify_prefix(const Covering& covering, const Certificate& certificate) {
  const std::int64_t n = covering.agents();
  const std::int64_t j = certificate.agents;
  if (j < 1 || j > n) return {"the certificate takes " + to_string(j) + " agents out of " + to_string(n)};
  Wide needed = 0;
  std::int64_t left = j;
  for (auto group = covering.groups().rbegin(); left > 0; ++group) {
    const std::int64_t taken = std::min(left, group->count);
    needed += Wide{group->frequency} * taken;
    left -= taken;
  }
  needed *= covering.visits() - 1;
  const Wide available = Wide{j} * (covering.visits() * n - j);
  if (needed > available) return {};
  return {"the certificate proves nothing: for j = " + to_string(j) +
          " the agents of largest frequency need gaps that sum to " + to_text(needed) +
          ", which does not exceed j(kn - j) = " + to_text(available)};
}

// No sum overflows: there are fewer than 2^28 terms below 2^63.
Verification verify_dual(const Covering& covering, const Certificate& certificate) {
  const auto n = static_cast<std::size_t>(covering.agents());
  const std::vector<Covering::Group>& groups = covering.groups();
  const auto& [kind, agents, frequency, first, second] = certificate;
  if (frequency.size() != groups.size() || first.size() != n || second.size() != n) {
    return {"the certificate prices " + to_string(frequency.size()) + " frequencies, " +
            to_string(first.size()) + " first slots and " + to_string(second.size()) +
            " second slots, but there are " + to_string(groups.size()) + ", " + to_string(n) + " and " +
            to_string(n)};
  }
  std::vector<std::uint32_t> cheapest_from(n, static_cast<std::uint32_t>(n - 1));
  for (auto c = static_cast<std::uint32_t>(n - 1); c-- > 0;)
    cheapest_from[c] = second[c] <= second[cheapest_from[c + 1]] ? c : cheapest_from[c + 1];

  Wide needed = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    needed += Wide{frequency[i]} * groups[i].count;
    const auto gap = static_cast<std::size_t>(groups[i].frequency);
    for (std::size_t b = 0; b < n && b + gap < 2 * n; ++b) {
      const std::size_t c = cheapest_from[std::max(b + gap, n) - n];
      if (Wide{first[b]} + second[c] >= frequency[i]) continue;
      return {"slots " + to_string(b + 1) + " and " + to_string(n + c + 1) + " suit frequency " +
              to_string(gap) + ", but they cost " + to_text(Wide{first[b]} + second[c]) +
              ", less than its price " + to_string(frequency[i])};
    }
  }
  const Wide available =
      std::accumulate(second.begin(), second.end(), std::accumulate(first.begin(), first.end(), Wide{0}));
  if (needed > available) return {};
  return {"the certificate proves nothing: the agents need " + to_text(needed) +
          ", which does not exceed the slots' " + to_text(available)};
}

}  // namespace

Verification verify(const Covering& covering, const Certificate& certificate) {
  switch (certificate.kind) {
    case Certificate::Kind::dual:
      if (covering.visits() != 2) return {"a dual certificate is only for two visits"};
      return verify_dual(covering, certificate);
    case Certificate::Kind::density:
      if (covering.visits() == 1) return {"with one visit there is always a schedule"};
      if (problems::density_is_below_one(covering.later_runs())) return {};
      return {"the certificate proves nothing: the density is not below 1"};
    default:
      if (covering.visits() == Covering::forever)
        return {"a prefix certificate is only for a finite number of visits"};
      return verify_prefix(covering, certificate);
  }
}

}  // namespace pinmatch
