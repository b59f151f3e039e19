// Branch and bound, which is complete. A node of its tree is a list of decisions, each that an edge is in the
// matching or out of it. The node is closed by presolve, the lattice, the relaxation or enumeration, or else
// it has two children. Every node starts afresh from the root's problem, so a search holds only one path and
// one copy.
//
// The open part of the tree is a list of subtrees, which threads search side by side. How it is cut does not
// depend on the threads.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/presolve/problem.hpp"
#include "engine/runtime/first_success.hpp"

namespace pinmatch::engine {

class BranchAndBound {
 public:
  // The problem must outlive it.
  BranchAndBound(const Problem& problem, Run& run) : problem_(&problem), run_(&run), open_(1) {}

  // Goes on in up to so many subtrees. Returns nothing while the question is open.
  std::optional<Outcome> run_round(std::size_t subtrees, double steps_each);

  // An estimate of the part of the tree that is closed, from 0 to 1.
  double fraction_done() const { return fraction_done_; }

 private:
  struct Decision {
    EdgeIndex edge;
    bool is_in;   // that comes first
    float share;  // of the parent's tree that has the edge in
  };

  struct Subtree {
    std::vector<Decision> path;  // to the next node
    std::size_t depth = 0;       // of its root
    bool is_closed = false;
    double done = 0;  // in this round
    std::optional<std::vector<EdgeIndex>> solution;
  };

  Problem problem_at(std::span<const Decision> path) const;
  std::optional<Decision> examine(Subtree& subtree, Attempt& attempt) const;
  bool explore(Subtree& subtree, Attempt& attempt) const;
  void split_until(std::size_t subtrees);

  const Problem* problem_;
  Run* run_;
  std::vector<Subtree> open_;
  double fraction_done_ = 0;
};

}  // namespace pinmatch::engine
