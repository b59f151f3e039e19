// 2-Visits Covering: fill 2n slots so that each of n agents has two, at least its frequency apart.
//
//   pinmatch::Covering agents({1, 3, 5});
//   pinmatch::Covering crowd({60, 64, 68}, {20, 24, 20});  // frequencies with counts
//   auto check = pinmatch::verify(agents, pinmatch::Schedule{3, 2, 1, 1, 2, 3});
#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "pinmatch/common.hpp"

namespace pinmatch {

// The agent in each slot. Agents are numbered from 1 in the order given.
using Schedule = std::vector<std::int32_t>;

class PINMATCH_API Covering {
 public:
  static constexpr std::int64_t max_agents = 100'000'000;

  struct Group {
    std::int64_t frequency;
    std::int64_t count;
  };

  // Throws InvalidInput unless frequencies are positive, counts are not negative and there are from 1 to
  // max_agents agents.
  Covering(const std::vector<std::int64_t>& frequencies, const std::vector<std::int64_t>& counts);
  explicit Covering(const std::vector<std::int64_t>& frequencies);
  explicit Covering(std::initializer_list<std::int64_t> frequencies);

  std::int64_t agents() const { return agents_; }

  // The agents in order, with neighbours of equal frequency gathered.
  const std::vector<Group>& runs() const { return runs_; }

  // The distinct frequencies, ascending.
  const std::vector<Group>& groups() const { return groups_; }

 private:
  void append(std::int64_t frequency, std::int64_t count);
  void gather_groups();

  std::int64_t agents_ = 0;
  std::vector<Group> runs_;
  std::vector<Group> groups_;
};

// A proof that there is no schedule.
struct Certificate {
  enum class Kind {
    prefix,  // the j = `agents` largest frequencies sum to more than j(2n - j), the most that j gaps can
    dual,    // prices by which the agents need more than the slots are worth
  };

  Kind kind = Kind::prefix;
  std::int64_t agents = 0;

  // Of a dual certificate: prices for the distinct frequencies, ascending, for slots 1..n and for slots
  // n+1..2n. A first and a second slot that are far enough apart for a frequency cost at least its price
  // together, and yet all slots cost less than all agents.
  std::vector<std::int64_t> frequency{};
  std::vector<std::int64_t> first{};
  std::vector<std::int64_t> second{};
};

PINMATCH_API Verification verify(const Covering& covering, const Schedule& schedule);
PINMATCH_API Verification verify(const Covering& covering, const Certificate& certificate);

}  // namespace pinmatch
