// Queries on the nested sets of a matching's duals.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "pinmatch/match_certificate.hpp"
#include "problems/wide.hpp"

namespace pinmatch::problems {

// The number of vertices in each. The sets must be well formed.
std::vector<std::int64_t> sizes_of(const MatchCertificate::NestedSets& sets);

// The total price of the sets that have both of two vertices, in logarithmic time. It finds the smallest such
// set with Myers' jump pointers.
class SharedPrices {
 public:
  // The sets must be well formed, and outlive this. Their prices must have a sum that fits.
  explicit SharedPrices(const MatchCertificate::NestedSets& sets);

  Wide operator()(std::size_t u, std::size_t v) const {
    if (innermost_.empty() || innermost_[u] < 0 || innermost_[v] < 0) return 0;
    return between(static_cast<std::uint32_t>(innermost_[u]), static_cast<std::uint32_t>(innermost_[v]));
  }

 private:
  struct Node {
    Wide total;  // of this set and those around it
    std::uint32_t parent;
    std::uint32_t jump;
    std::uint32_t depth;
  };

  Wide between(std::uint32_t a, std::uint32_t b) const;

  std::span<const std::int32_t> innermost_;
  std::vector<Node> nodes_;  // the last is a root around all sets
};

}  // namespace pinmatch::problems
