#include "engine/matching/presolve/congruences.hpp"

#include <numeric>

#include "engine/matching/presolve/hermite.hpp"
#include "engine/matching/presolve/lattice.hpp"

namespace pinmatch::engine {
namespace {

// The cycles join the basis a few at a time. Mostly the goal is soon within their lattice. Otherwise a
// congruence separates the two, and either every edge obeys it, or the cycles of some that do not come next.
class CountLattice {
 public:
  CountLattice(const Problem& problem, const SpanningForest& forest, Run& run)
      : problem_(&problem), forest_(&forest), run_(&run), poll_(run), basis_(problem.constraints.size()) {
    // Neighbouring edges have similar cycles, so the edges are visited in large strides.
    stride_ = problem.edges.size() * 5 / 13;
    while (std::gcd(stride_, problem.edges.size()) != 1) ++stride_;
  }

  Refutation refute(Proof& proof) {
    // A congruence on one colour is the easiest to read, and in a small graph trying each is quicker than the
    // basis.
    constexpr std::size_t few_steps = 4096;
    const std::size_t colours = problem_->constraints.size();
    for (std::size_t colour = 0; colour < colours && colours * problem_->edges.size() < few_steps; ++colour) {
      Multipliers prices(colours);
      prices[colour] = 1;
      const Lattice lattice = find_lattice(*problem_, *forest_, edge_prices(*problem_, prices), *run_);
      if (Refutation none = refute_by_lattice(*problem_, prices, lattice, proof)) return none;
    }

    const std::vector<Wide> excess = excess_of(*problem_, edges_of_mates(*problem_));
    const HermiteBasis::Vector gap(excess.begin(), excess.end());
    const auto any_edge = [](EdgeIndex /*edge*/) { return true; };
    std::size_t seen = add_cycles(any_edge);
    while (const std::optional<HermiteBasis::Congruence> congruence = basis_.separate(gap)) {
      if (congruence->factors.empty()) {
        if (seen > 2 * problem_->edges.size()) break;
        seen += add_cycles(any_edge);
        continue;
      }
      const std::vector<std::int64_t> weights = edge_prices(*problem_, congruence->factors);
      const Lattice lattice = find_lattice(*problem_, *forest_, weights, *run_);
      if (Refutation none = refute_by_lattice(*problem_, congruence->factors, lattice, proof)) return none;
      const std::vector<Wide> potentials = forest_->potentials(weights);
      const Lattice obeyed{0, congruence->modulus};
      add_cycles([&](EdgeIndex index) {
        const Edge& edge = problem_->edges[index];
        return !obeyed.has(weights[index] - (potentials[edge.u] + potentials[edge.v]) / 2);
      });
    }
    return std::nullopt;
  }

 private:
  // Returns how many edges it looked at.
  template <class IsWanted>
  std::size_t add_cycles(IsWanted is_wanted) {
    const std::size_t colours = problem_->constraints.size();
    std::size_t seen = 0;
    for (std::size_t wanted = colours + 2; wanted > 0 && seen < problem_->edges.size(); ++seen) {
      next_ = (next_ + stride_) % problem_->edges.size();
      poll_.step(8);
      if (!is_wanted(static_cast<EdgeIndex>(next_))) continue;
      HermiteBasis::Vector counts(colours);
      forest_->for_each_term(static_cast<EdgeIndex>(next_), [&](EdgeIndex edge, int factor) {
        counts[static_cast<std::size_t>(problem_->edges[edge].value)] += factor;
        poll_.step(4);
      });
      basis_.insert(counts, poll_);
      --wanted;
    }
    return seen;
  }

  const Problem* problem_;
  const SpanningForest* forest_;
  Run* run_;
  ProgressPoll poll_;
  HermiteBasis basis_;
  std::size_t stride_;
  std::size_t next_ = 0;
};

}  // namespace

LatticeVerdict check_lattice(const Problem& problem, const Adjacency& adjacency, Proof& proof, Run& run) {
  const SpanningForest forest(problem, adjacency, run);
  if (problem.by_colour) return {CountLattice(problem, forest, run).refute(proof)};
  const std::vector<std::int64_t> weights = values_of(problem);
  const Lattice lattice = find_lattice(problem, forest, weights, run);
  return {refute_by_lattice(problem, {1}, lattice, proof), lattice.step};
}

double congruence_steps(const Problem& problem) {
  const auto colours = static_cast<double>(problem.constraints.size());
  return colours * colours * colours;
}

double congruence_bytes(const Problem& problem) {
  const auto colours = static_cast<double>(problem.constraints.size());
  return colours * colours * (64 + colours / 8);
}

}  // namespace pinmatch::engine
