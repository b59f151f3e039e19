// 2-Visits Covering as a packing of pairs.
//
// Give each slot a depth, its distance from the middle of the schedule: slots n and n + 1 have depth 0, and
// slots 1 and 2n have depth n - 1. A first and a second slot are f apart if their depths sum to f - 1. So a
// schedule gives each agent two depths that sum to at least its need, f - 1, and uses each depth twice.
//
// It does not matter which of the two is the first visit. The pairs form cycles on the depths, and going
// round each cycle makes every depth a first slot once and a second slot once. This halves the problem.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pinmatch/covering.hpp"
#include "problems/poll.hpp"

namespace pinmatch::reductions {

using Depth = std::uint32_t;
using Group = std::uint32_t;  // an index into Covering::groups()

struct Pair {
  Group group;
  Depth x;
  Depth y;
};

struct Pairing {
  // For an instance that passes the prefix bound.
  explicit Pairing(const Covering& covering);

  Group groups() const { return static_cast<Group>(needs.size()); }

  // The least depth that a partner lets meet the group's need, and the least partner for a depth.
  Depth least_depth(Group group) const { return partner(group, agents - 1); }
  Depth partner(Group group, Depth depth) const { return needs[group] > depth ? needs[group] - depth : 0; }

  Depth agents;
  std::vector<Depth> needs;  // ascending
  std::vector<std::uint32_t> counts;
  std::int64_t slack;  // by how much the pairs of a solution exceed their needs in total
};

// The way back, from one pair for each agent.
Schedule pairs_to_schedule(const Covering& covering, std::span<const Pair> pairs, const problems::Poll& poll);

// A price for each depth, never falling with depth, and what follows from it in exact arithmetic.
struct Prices {
  // Prices times twice the number of agents must fit in 62 bits.
  Prices(const Pairing& pairing, std::vector<std::int64_t> prices);

  std::int64_t excess(Pair pair) const { return of_depth[pair.x] + of_depth[pair.y] - of_group[pair.group]; }

  std::vector<std::int64_t> of_depth;
  std::vector<std::int64_t> of_group;  // of its cheapest pair
  std::int64_t slack = 0;              // the sum of the excesses in any solution. If negative, there is none.
};

// For prices with a negative slack.
Certificate dual_certificate(const Prices& prices);

}  // namespace pinmatch::reductions
