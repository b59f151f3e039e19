// Lists perfect matchings one by one, by backtracking. Its time is exponential in the vertices and ignores
// the weights, so it suits small graphs with vast ones, and goals so near the cheapest matching that few
// matchings cost less.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/relax/subproblem.hpp"
#include "engine/runtime/progress_poll.hpp"

namespace pinmatch::engine {

// Given a matching's weight and edges; returns whether to go on.
using MatchingVisitor = std::function<bool(Wide, std::span<const EdgeIndex>)>;

// Knuth's estimate of the whole search, from a few random descents.
struct EnumerationSize {
  double steps = 0;
  double matchings = 0;
};

// For an exact model. If that has colours, it lists only the matchings that have the counts.
class Enumerator {
 public:
  // With a bound, it also leaves out the matchings that cost more than the goal.
  Enumerator(const Model& model, Run& run, const DualBound* bound = nullptr);

  EnumerationSize estimate();

  // Returns whether it saw every matching. It gives up after `most_steps`, or at once if it expects to need
  // far more.
  bool list(double most_steps, const MatchingVisitor& visit);

  // A solution, or a proof that there is none, or nothing if it gives up.
  std::optional<Outcome> solve(double most_steps);

  std::uint64_t steps() const { return steps_; }

 private:
  bool admits(EdgeIndex index) const;
  void set_used(EdgeIndex index, bool is_used);

  const Model* model_;
  ProgressPoll poll_;
  std::vector<EdgeIndex> first_edge_;
  std::vector<Wide> reduced_costs_;  // empty without a bound
  std::uint64_t steps_ = 0;

  // What the chosen edges leave.
  std::vector<std::uint8_t> is_covered_;
  std::vector<std::int64_t> counts_left_;
  Wide slack_left_ = 0;
};

// The steps that enumeration is given, if the other way costs so much. They take a fraction of a second at
// most.
double enumeration_budget(double rival_operations);

}  // namespace pinmatch::engine
