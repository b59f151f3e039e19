// Looks for a schedule by local search with ejection chains. It cannot show that there is none.
//
// It keeps some agents placed, and lets a waiting one take a free slot together with a second slot, whose
// owner it ejects. Such moves are accepted by Metropolis' rule on the guide's prices, so the free slots
// wander over the whole schedule until two of them suit a waiting agent. With good prices that takes a few
// moves per agent in all.
#pragma once

#include <span>
#include <vector>

#include "engine/covering/two_visits/sinkhorn.hpp"
#include "engine/runtime/progress_poll.hpp"
#include "engine/runtime/random.hpp"

namespace pinmatch::engine {

class Ejection {
 public:
  static double bytes(const reductions::Pairing& pairing) { return 64.0 * pairing.agents; }
  static constexpr double cost_of_move = 40;  // in steps of about a nanosecond

  Ejection(const reductions::Pairing& pairing, Run& run);

  // Starts again, with these agents placed as far as there are slots of their depths or more.
  void restart(std::span<const reductions::Pair> placed);

  // Goes on for so many moves at most. Returns whether all agents are placed.
  bool search(const Guide& guide, double moves);

  std::vector<reductions::Pair> pairs() const;

 private:
  using Slot = std::uint32_t;  // twice its depth, or one more
  static constexpr Slot none = ~Slot{0};

  struct Use {
    Slot partner;
    std::uint32_t group_or_rank;  // of a free slot: its index in free_
  };

  std::int64_t excess(reductions::Group group, Slot a, Slot b) const;
  void place(std::size_t waiting_rank, Slot a, Slot b);
  void remove(Slot slot);
  reductions::Depth draw_partner(const Guide& guide, reductions::Depth least);
  bool move(const Guide& guide);

  const reductions::Pairing* pairing_;
  ProgressPoll poll_;
  Random random_;
  std::vector<Use> uses_;
  std::vector<Slot> free_;
  std::vector<reductions::Group> waiting_;
  std::vector<float> discounts_;  // by depth
  std::int64_t slack_ = 0;        // what the placed pairs leave of it
  std::uint64_t idle_moves_ = 0;
};

}  // namespace pinmatch::engine
