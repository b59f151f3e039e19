// Rounds of walks from one matching, each with its own seed and style. They can find a solution, but never
// show that there is none. Setting them up takes linear time, and each then runs for a given number of steps.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/matching/primal/hole_walk.hpp"

namespace pinmatch::engine {

class LocalSearch {
 public:
  // For a pruned exact model, which must outlive it. Without a guide the walks start from the model's mates.
  // `step` is that of the weights' lattice.
  LocalSearch(const Model& model, const Adjacency& adjacency, const std::optional<WalkGuide>& guide,
              Wide step, Run& run);

  // Returns a solution, or nothing. The tries are numbered from `first`, and number 0 has the usual style.
  std::optional<std::vector<EdgeIndex>> run_round(std::size_t first, std::size_t tries, double steps_each);

  // What a round without a solution has learnt.
  struct Report {
    bool has_come_near = false;  // then the goal is likely to be within reach
    double wanted_steps = 0;     // for one try, if those that it had were too few
  };

  const Report& report() const { return report_; }

 private:
  double walk_bytes() const;
  bool prefers_crossover() const;
  std::optional<WalkGraph::Mates> try_once(std::size_t number, double samples, Attempt& attempt,
                                           Report& report) const;

  Run* run_;
  Reservation memory_;
  WalkGraph graph_;
  WalkGraph::Mates start_;
  std::vector<Wide> excess_;
  Wide step_;
  Report report_;
};

}  // namespace pinmatch::engine
