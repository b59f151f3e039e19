// Branch and bound, for every model. It is complete, and its time is exponential at worst.
//
// A node is a list of decisions, and is examined afresh from the root's model, so a search holds only one
// path and one copy. The open part of the tree is a list of subtrees, which threads search side by side,
// depth first. How it is cut does not depend on the threads, and nor does the result.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "engine/matching/tree/node.hpp"

namespace pinmatch::engine {

class BranchAndBound {
 public:
  // The root must outlive it.
  explicit BranchAndBound(const Model& root, WarmStart start = {}) : root_(&root), start_(std::move(start)) {}

  // Goes on in up to so many subtrees, which must not fall from round to round, for solutions that cost at
  // most `cutoff`. Returns whether the search is over. The incumbent gets what was found even if the run is
  // stopped.
  bool run_round(std::size_t subtrees, double steps_each, Wide cutoff, Incumbent& incumbent, Run& run);

  double steps() const { return steps_; }

  // An estimate, from 0 to 1.
  double fraction_done() const { return fraction_done_; }

 private:
  struct Subtree {
    std::vector<Decision> path;  // to the next node
    std::size_t depth = 0;       // of its root
    bool is_closed = false;

    // In this round. It knows only the solutions from earlier rounds, and its own.
    Incumbent incumbent{};
    double done = 0;
    double steps = 0;
  };

  bool explore(Subtree& subtree, Attempt& attempt, Run& run) const;
  void split_until(std::size_t subtrees);
  void gather(std::size_t subtrees, Incumbent& incumbent);

  const Model* root_;
  WarmStart start_;
  std::vector<Subtree> open_{1};
  double fraction_done_ = 0;
  double steps_ = 0;
};

}  // namespace pinmatch::engine
