// The Lagrangian relaxation of the side constraints. Under any prices, a matching that meets the goal costs
// what the goal does. So prices under which the cheapest perfect matching costs more are a refutation, and
// they exist exactly if the goal is outside the convex hull of the matchings' counts, or weights.
//
// Otherwise the difference is the slack. A solution's reduced costs sum to no more, so a small slack rules
// out most edges, and tells a search where to look.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/matching/presolve/proof.hpp"

namespace pinmatch::engine {

struct Relaxation {
  Multipliers prices;  // those of the least slack that was seen
  Duals duals;
  Wide slack = 0;                     // doubled, as the duals are. If it is negative, the goal is refuted.
  std::vector<EdgeIndex> matching{};  // the nearest to the goal that was seen
  std::uint64_t steps = 0;
  bool is_finished = true;  // or else more steps might lower the slack

  bool refutes() const { return slack < 0; }

  // What each edge costs. `storage` has to outlive the result.
  EdgeCosts costs(const Problem& problem, std::vector<std::int64_t>& storage) const;
};

// For a pruned problem. It ends early at a matching that meets the goal, and after about `most_steps`.
Relaxation relax(const Problem& problem, const Adjacency& adjacency, double most_steps, Run& run);

// What that takes, beside problem_bytes().
double relaxation_bytes(const Problem& problem);

// Records a relaxation that refutes the goal, and says why it does.
std::string conclude(const Problem& problem, const Relaxation& relaxation, Proof& proof);

// Drops the edges that the slack rules out, if they are so many that presolving again pays.
bool drop_costly_edges(Problem& problem, const Relaxation& relaxation, Proof& proof, Run& run);

}  // namespace pinmatch::engine
