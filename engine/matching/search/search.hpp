// The steps that answer a matching question without determinants, each with a growing budget.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "engine/matching/presolve/relaxation.hpp"
#include "engine/matching/search/branching.hpp"
#include "engine/matching/search/local_search.hpp"

namespace pinmatch::engine {

// Tuning. A step of the search takes as long as some 30 field operations, so it gets about a sixth of the
// determinants' time, and at most a third once its last round has ended. To measure these again, time `match`
// with each method on a goal that only the determinants refute.
inline constexpr double operations_per_search_step = 200;

class MatchingSearch {
 public:
  // The caller reserves problem_bytes() for the problem. `method` is kept at the name of the step that is at
  // work.
  MatchingSearch(Problem problem, std::string& method, Proof& proof, Run& run)
      : problem_(std::move(problem)), method_(&method), proof_(&proof), run_(&run) {}

  // Each of these returns nothing while the question is open.

  // Presolve and the lattice.  This comes first.
  std::optional<Outcome> reduce();

  // Walks of at most so many steps, the relaxation, and a short enumeration.
  std::optional<Outcome> begin(double patience);

  // One more round of walks and of branching, which takes as long as all before it. Some round ends the
  // search.
  std::optional<Outcome> deepen();

  const Problem& problem() const { return problem_; }
  Problem take_problem() { return std::move(problem_); }  // this ends the search
  double steps() const { return steps_; }

  // A rough estimate for the whole search, if there is no solution.
  double likely_steps() const;

 private:
  double quick_steps() const;
  std::optional<Outcome> check_congruences(double most_steps);
  std::optional<Outcome> walk(bool is_guided, std::size_t tries, double steps_each);
  std::optional<Outcome> enumerate(double most_steps);
  std::optional<Outcome> price(double most_steps, double patience);

  Problem problem_;
  std::string* method_;
  Proof* proof_;
  Run* run_;
  double steps_ = 0;
  int level_ = 0;
  bool has_listed_ = false;

  struct Walks {
    std::size_t tried = 0;
    LocalSearch::Report report;
  };
  Walks blind_;
  Walks guided_;

  // These belong to the problem as it stands.
  std::optional<Adjacency> adjacency_;
  std::optional<Wide> lattice_step_;
  std::optional<Relaxation> relaxation_;
  std::optional<SearchTree> tree_;
};

// The whole search.
Outcome solve_by_search(Problem problem, std::string& method, Proof& proof, Run& run);

}  // namespace pinmatch::engine
