// With k visits, the k - 1 gaps of any j agents sum to at most j(kn - j): at best they have the first j and
// the last j slots.
#pragma once

#include <cstdint>
#include <optional>

#include "pinmatch/covering.hpp"
#include "problems/wide.hpp"

namespace pinmatch::problems {

struct PrefixBound {
  std::int64_t agents;  // j
  Wide needed;          // k - 1 times the sum of the j largest frequencies
  Wide available;

  Wide room() const { return available - needed; }
};

// The first without enough room, and the one with the least.
std::optional<PrefixBound> find_prefix_violation(const Covering& covering);
PrefixBound tightest_prefix(const Covering& covering);

// With two visits, n^2 minus the sum of all frequencies: by how much the gaps of a schedule exceed them in
// total.
Wide slack(const Covering& covering);

// The same for one group, on the slots next to those of `inside` agents in the middle.
inline std::int64_t slack_around(std::int64_t inside, Covering::Group group) {
  return group.count * (2 * inside + group.count - group.frequency);
}

}  // namespace pinmatch::problems
