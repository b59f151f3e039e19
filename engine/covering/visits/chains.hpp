// k-Visits Covering as its solvers see it. An agent's visits are a chain of k slots, at least its frequency
// apart.
//
// Agents of one frequency may as well take their slots in turn, so a solver only says which group has each
// slot. The j fastest agents can take any slots in turn if their frequencies are at most j, so they form one
// group of frequency j.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/runtime/run.hpp"
#include "pinmatch/covering.hpp"

namespace pinmatch::engine {

using Price = std::int64_t;
using Word = std::vector<std::uint32_t>;  // the group in each slot

struct Chains {
  struct Group {
    std::size_t frequency;
    std::size_t count;
  };

  // For an instance that passes the prefix bound.
  explicit Chains(const Covering& covering);

  // Visit j of an agent, counted from 0, is in slot j f + x for some x below this. Its x cannot fall.
  std::size_t width(const Group& group) const { return slots - (visits - 1) * group.frequency; }

  // The last slot for the group's visit with this number, from 0.
  std::size_t deadline(const Group& group, std::size_t visit) const {
    const std::size_t after = visits * group.count - 1 - visit;
    return slots - 1 - after / group.count * group.frequency - after % group.count;
  }

  // Writes at j * width + x the least that the visits from j on can cost, if visit j is in slot j f + x or
  // later.
  void price_chains(const Group& group, std::span<const Price> prices, Price* table) const;

  Schedule schedule_of(const Word& word, const Covering& covering, Run& run) const;

  std::size_t agents;
  std::size_t visits;
  std::size_t slots;
  std::vector<Group> groups;  // ascending
};

}  // namespace pinmatch::engine
