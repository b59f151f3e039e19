// The tree of a branch and bound. A node is a list of decisions, each that an edge is in the matching or out
// of it. Every node is examined afresh from the root's problem, so a search holds only one path and one copy.
//
// The open part of the tree is a list of subtrees, which threads search side by side, depth first. How it is
// cut does not depend on the threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/matching/presolve/problem.hpp"
#include "engine/runtime/first_success.hpp"

namespace pinmatch::engine {

struct Decision {
  EdgeIndex edge;
  float share;        // an estimate of the part of the parent's tree that has the edge in
  bool is_in = true;  // that comes first
  std::int32_t count =
      0;  // for a search that branches on more than edges, and numbers those things after them
};

// Marks the edges that a path rules out: those that are out, and those that touch one that is in. It passes
// over decisions about other things.
std::vector<bool> edges_ruled_out(const Problem& problem, std::span<const Decision> path);

class SearchTree {
 public:
  // What examining a node shows. With neither part, the node is closed.
  struct Finding {
    std::optional<Decision> branch{};
    bool ends_search = false;
  };

  // It is called on many threads at once, but with each Attempt::index() on one.
  using Examine = std::function<Finding(std::span<const Decision>, Attempt&)>;

  // Goes on in up to `round.tries` subtrees, which must not fall from round to round. Returns the index of
  // the first attempt that ends the search.
  std::optional<std::size_t> run_round(Round round, const Examine& examine, Run& run);

  bool is_closed() const { return open_.empty(); }

  // An estimate, from 0 to 1.
  double fraction_done() const { return fraction_done_; }

 private:
  struct Subtree {
    std::vector<Decision> path;  // to the next node
    std::size_t depth = 0;       // of its root
    bool is_closed = false;
    double done = 0;  // in this round
  };

  static bool explore(Subtree& subtree, const Examine& examine, Attempt& attempt);
  void split_until(std::size_t subtrees);

  std::vector<Subtree> open_{1};
  double fraction_done_ = 0;
};

}  // namespace pinmatch::engine
