#include "engine/matching/search/search.hpp"

#include <algorithm>
#include <cmath>

#include "engine/matching/presolve/congruences.hpp"
#include "engine/matching/presolve/presolve.hpp"
#include "engine/matching/search/enumerate.hpp"

namespace pinmatch::engine {
namespace {

// Tuning, in steps of a few nanoseconds. `scripts/bench matching` shows the effect of these.
constexpr double least_quick_steps = 0x1p15;
constexpr double quick_steps_per_edge = 32;   // a walk needs a few moves for each vertex to close
constexpr double most_edges_per_vertex = 16;  // it does not look at more
constexpr std::size_t tries_when_near = 4;  // each so many times as long as the first, before the relaxation
constexpr double length_when_near = 8;
constexpr double first_lattice_steps = 0x1p15;   // enough for 32 colours
constexpr double second_lattice_steps = 0x1p24;  // after the first walk, for 256
constexpr double relaxation_per_walk = 128;      // eight colours need about fifty cheapest matchings
constexpr double branching_per_walk = 1;

constexpr double most_advance = 64;  // how many rounds' steps one try may take
constexpr Vertex most_vertices_listed = 32;
constexpr double listing_per_round = 64;
constexpr double most_listing_steps = 0x1p28;  // past a second, it is better shared by threads
constexpr double least_patience = 0x1p11;
constexpr std::size_t least_breadth = 5;

}  // namespace

double MatchingSearch::quick_steps() const {
  const double edges =
      std::min(static_cast<double>(problem_.edges.size()), most_edges_per_vertex * problem_.vertices);
  return least_quick_steps + quick_steps_per_edge * edges;
}

double MatchingSearch::likely_steps() const {
  return tree_ && tree_->fraction_done() > 0 ? steps_ / tree_->fraction_done() : HUGE_VAL;
}

std::optional<Outcome> MatchingSearch::reduce() {
  lattice_step_.reset();
  relaxation_.reset();
  tree_.reset();
  *method_ = "presolve";
  run_->progress().begin(Phase::presolving, 0);
  if (Refutation none = presolve_quickly(problem_, adjacency_, *proof_, *run_)) return Outcome::no(*none);
  if (const std::vector<EdgeIndex> mates = edges_of_mates(problem_); meets_goal(problem_, mates))
    return Outcome::yes(complete_with(problem_, mates));

  return check_congruences(first_lattice_steps);
}

std::optional<Outcome> MatchingSearch::check_congruences(double most_steps) {
  if (lattice_step_ || congruence_steps(problem_) > most_steps ||
      (problem_.by_colour && !run_->memory().admits(congruence_bytes(problem_))))
    return std::nullopt;
  *method_ = "lattice";
  run_->progress().begin(Phase::seeking_congruence, 0);
  const auto [refutation, step] = check_lattice(problem_, *adjacency_, *proof_, *run_);
  lattice_step_ = step;
  return refutation ? std::optional(Outcome::no(*refutation)) : std::nullopt;
}

std::optional<Outcome> MatchingSearch::walk(bool is_guided, std::size_t tries, double steps_each) {
  if (!run_->switches().searches) return std::nullopt;
  *method_ = "local-search";
  std::vector<std::int64_t> storage;
  std::optional<WalkGuide> guide;
  if (is_guided) {
    guide = {relaxation_->costs(problem_, storage), &relaxation_->duals,
             price_of_goal(problem_, relaxation_->prices), relaxation_->matching,
             least_breadth << static_cast<unsigned>(level_ % 3)};
  }
  LocalSearch search(problem_, *adjacency_, guide, lattice_step_.value_or(1), *run_);
  Walks& walks = is_guided ? guided_ : blind_;
  // Lists that are long enough are likely to succeed, so they need not wait for their turn.
  if (const double wanted = walks.report.wanted_steps;
      steps_each < wanted && wanted < most_advance * static_cast<double>(tries) * steps_each) {
    tries =
        std::max<std::size_t>(1, static_cast<std::size_t>(static_cast<double>(tries) * steps_each / wanted));
    steps_each = wanted;
  }
  const auto solution = search.run_round(std::exchange(walks.tried, walks.tried + tries), tries, steps_each);
  if (solution) return Outcome::yes(complete_with(problem_, *solution));
  steps_ += static_cast<double>(tries) * steps_each;
  walks.report = search.report();
  return std::nullopt;
}

// A smaller problem has better duals, so this repeats while they rule out many edges.
std::optional<Outcome> MatchingSearch::price(double most_steps, double patience) {
  while (!relaxation_ || !relaxation_->is_finished) {
    *method_ = "relaxation";
    run_->progress().begin(Phase::pricing, 0);
    {
      const Reservation memory(run_->memory(), relaxation_bytes(problem_), "The relaxation");
      relaxation_ = relax(problem_, *adjacency_, most_steps, *run_);
    }
    const auto spent = static_cast<double>(relaxation_->steps);
    steps_ += spent;
    if (relaxation_->refutes()) return Outcome::no(conclude(problem_, *relaxation_, *proof_));
    if (meets_goal(problem_, relaxation_->matching))
      return Outcome::yes(complete_with(problem_, relaxation_->matching));
    if (auto outcome = walk(true, 1, std::min(patience, std::max(2 * quick_steps(), spent)))) return outcome;
    if (!drop_costly_edges(problem_, *relaxation_, *proof_, *run_)) break;
    if (auto outcome = reduce()) return outcome;
  }
  return std::nullopt;
}

std::optional<Outcome> MatchingSearch::begin(double patience) {
  const double quick = quick_steps();
  // A small graph's matchings can be listed in less time than a walk would get.
  if (problem_.vertices <= most_vertices_listed)
    patience = std::min(patience, least_patience + Enumerator(problem_, *run_).estimate().steps);
  std::optional<Outcome> outcome = walk(false, 1, std::min(patience, quick));
  if (!outcome) outcome = check_congruences(second_lattice_steps);
  if (const double longer = length_when_near * quick;
      !outcome && blind_.report.has_come_near && tries_when_near * longer < patience)
    outcome = walk(false, tries_when_near, longer);
  if (!outcome) outcome = price(relaxation_per_walk * quick, patience);
  return outcome ? outcome : enumerate(std::min(quick, 8 * patience));
}

std::optional<Outcome> MatchingSearch::enumerate(double most_steps) {
  if (!run_->switches().enumerates) return std::nullopt;
  *method_ = "search";
  Enumerator enumerator(problem_, *run_, &*relaxation_);
  std::optional<Outcome> outcome = enumerator.solve(most_steps);
  steps_ += static_cast<double>(enumerator.steps());
  return outcome;
}

std::optional<Outcome> MatchingSearch::deepen() {
  const auto [tries, each] = shape_of_round(++level_, quick_steps());
  const double round = static_cast<double>(tries) * each;
  std::optional<Outcome> outcome = check_congruences(16 * round);
  if (!outcome) outcome = price(relaxation_per_walk * quick_steps() + round, each);
  // Where bounds do not help, listing all matchings is several times as fast as branching. It gets one try.
  if (!outcome && !has_listed_ && problem_.vertices <= most_vertices_listed) {
    const double steps = Enumerator(problem_, *run_, &*relaxation_).estimate().steps;
    has_listed_ = steps < std::min(most_listing_steps, listing_per_round * round);
    if (has_listed_) outcome = enumerate(4 * steps);
  }
  if (!outcome) outcome = walk(true, tries, each);
  // A walk that has no guide and is not getting near is of use only if the guide misleads.
  if (!outcome && (blind_.report.has_come_near || level_ % 3 == 0)) outcome = walk(false, tries, each);
  if (outcome) return outcome;
  *method_ = "search";
  if (!tree_) tree_.emplace();
  // The nearer the tree is to its end, the less it is worth waiting for the walks.
  const double branching = (likely_steps() < 0x1p10 * steps_ ? 8 : branching_per_walk) * each;
  steps_ += static_cast<double>(tries) * branching;
  return branch(problem_, *tree_, tries, branching, *run_);
}

Outcome solve_by_search(Problem problem, std::string& method, Proof& proof, Run& run) {
  MatchingSearch search(std::move(problem), method, proof, run);
  std::optional<Outcome> outcome = search.reduce();
  if (!outcome) outcome = search.begin(HUGE_VAL);
  while (!outcome) outcome = search.deepen();
  return std::move(*outcome);
}

}  // namespace pinmatch::engine
