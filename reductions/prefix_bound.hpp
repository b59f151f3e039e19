// The gaps of any j agents sum to at most j(2n - j): at best they have the first j and the last j slots.
#pragma once

#include <cstdint>
#include <optional>

#include "pinmatch/covering.hpp"
#include "reductions/wide.hpp"

namespace pinmatch::reductions {

struct PrefixViolation {
  std::int64_t agents;  // j
  Wide needed;          // the sum of the j largest frequencies
  std::int64_t available;
};

std::optional<PrefixViolation> find_prefix_violation(const Covering& covering);

// n^2 minus the sum of all frequencies: by how much the gaps of a schedule exceed them in total.
Wide slack(const Covering& covering);

// The same for one group, on the slots next to those of `inside` agents in the middle.
inline std::int64_t slack_around(std::int64_t inside, Covering::Group group) {
  return group.count * (2 * inside + group.count - group.frequency);
}

}  // namespace pinmatch::reductions
