// The exact search for two visits and up to 32 agents, with the free slots in one word. It allocates nothing,
// and a typical instance takes little more than one step for each agent.
//
// A step finds for all frequencies at once the slots that they could still use. If some slot suits only one,
// that has it. Otherwise the outermost slot is given away, to the slowest agent first. Its partner is the
// nearest slot that is far enough, and of two agents with the same partner the slower one has the pair;
// search.hpp says why.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "pinmatch/solve.hpp"

namespace pinmatch::engine {

class SmallSearch {
 public:
  static constexpr std::int64_t max_agents = 32;

  // Slots are counted from 0.
  struct Placement {
    std::uint8_t group;
    std::uint8_t first;
    std::uint8_t second;
  };

  // For ascending groups that pass the prefix bound. "unknown" after so many steps.
  Answer solve(std::span<const Covering::Group> groups, std::int64_t steps);

  // After a "yes".
  std::span<const Placement> placements() const { return std::span(placements_).first(agents_); }

 private:
  using Slots = std::uint64_t;

  static constexpr unsigned no_slot = 64;

  // `waiting` has a bit for each group with agents left. There is no slot if some slot or group has no way
  // left.
  template <bool IsTight>
  unsigned choose_slot(Slots firsts, Slots seconds, std::uint32_t waiting, unsigned slack) const;
  template <bool IsTight>
  bool extend(Slots firsts, Slots seconds, std::uint32_t waiting, unsigned slack, Placement* next);

  std::array<std::uint8_t, max_agents> frequencies_{};
  std::array<std::uint8_t, max_agents> counts_{};
  std::array<Placement, max_agents> placements_{};
  unsigned agents_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace pinmatch::engine
