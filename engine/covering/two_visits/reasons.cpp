#include "engine/covering/two_visits/reasons.hpp"

#include <numeric>

#include "problems/wording.hpp"

namespace pinmatch::engine {

using std::to_string;

std::string explain_dual(const Covering& covering, const Certificate& certificate) {
  constexpr std::size_t most_listed = 6;
  const std::vector<Covering::Group>& groups = covering.groups();
  std::int64_t needed = 0;
  std::string costs;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    needed += groups[i].count * certificate.frequency[i];
    const bool is_last = i + 1 == groups.size();
    if (groups.size() > most_listed && i > 0 && !is_last) continue;
    if (i > 0) costs += !is_last ? ", " : groups.size() > most_listed ? ", rising to " : " and ";
    costs += to_string(certificate.frequency[i]) + (i == 0 ? " for frequency " : " for ") +
             to_string(groups[i].frequency);
  }
  const std::int64_t available =
      2 * std::accumulate(certificate.first.begin(), certificate.first.end(), std::int64_t{0});
  return "There are too few early and late slots for these gaps. The certificate prices the slots from " +
         to_string(certificate.first.back()) + " in the middle to " + to_string(certificate.first.front()) +
         " at both ends. An agent's two slots then cost at least " + costs +
         ". So the agents need slots worth " + to_string(needed) + ", but all " +
         to_string(2 * covering.agents()) + " slots are worth " + to_string(available) + ".";
}

std::string explain_part(const Covering& covering, std::int64_t low, std::int64_t high) {
  const std::int64_t n = covering.agents();
  const std::string slots = "slots " + to_string(n - high + 1) + " to " + to_string(n - low) + " and " +
                            to_string(n + low + 1) + " to " + to_string(n + high);
  if (high == n) {
    return "The " + problems::plural(n - low, "agent") +
           " of largest frequency cannot all have their gaps, even in " + slots + ", which suit them best.";
  }
  return "The first and last " + problems::plural(n - high, "slot") + " must go to the " +
         problems::plural(n - high, "agent") + " of largest frequency. The next " + to_string(high - low) +
         " cannot all have their gaps, even in " + slots + ", the best that are left.";
}

}  // namespace pinmatch::engine
