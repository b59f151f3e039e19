#include "engine/matching/match.hpp"

#include <algorithm>
#include <limits>

#include "engine/matching/chooser.hpp"
#include "engine/matching/presolve/prune.hpp"
#include "engine/matching/questions.hpp"
#include "engine/matching/search/swaps.hpp"
#include "engine/matching/shortcuts/block_spectrum.hpp"
#include "engine/runtime/answer.hpp"
#include "problems/goals.hpp"

namespace pinmatch {
namespace engine {
namespace {

const Counts& counts_in(const Counts& counts) { return counts; }
Counts counts_in(std::optional<Weight> /*weight*/ = {}) { return {}; }

// Calls `solver` unless the graph's size settles the matter or is past the memory limit. `goal` is nothing, a
// weight or counts.
template <class SomeResult, class Solver, class... Goal>
SomeResult answer_about(const Multigraph& graph, Run& run, Solver solver, const Goal&... goal) {
  const Method method = run.options().method;

  check_matching_method(run);
  const Refutation too_many = refute_by_total(graph, counts_in(goal...));
  return answer_with<SomeResult>(run, [&](SomeResult& result) {
    result.method = method == Method::algebraic ? "algebraic" : "presolve";
    Proof proof(graph, counts_in(goal...), run);
    const Refutation lopsided = refute_by_size(graph);
    if (lopsided || too_many) {
      say_no(result, lopsided ? *lopsided : *too_many);
      proof.add_size();
    } else {
      const Reservation reservation = admit_graph(graph, run);
      solver(result, proof);
    }
    result.certificate = proof.take_certificate();
    if (result.certificate)
      insist(problems::verify_refutation(graph, *result.certificate, problems::goal_of(goal...)));
  });
}

template <class... Goal>
void report(MatchResult& result, const Outcome& outcome, const Run& run, const Multigraph& graph,
            const Goal&... goal) {
  if (!outcome.found) return say_no(result, outcome.reason, outcome.error_bound);
  if (run.wants_witness()) {
    std::vector<bool> is_used(graph.edges().size());
    for (const std::uint32_t index : outcome.witness) is_used[index] = true;
    result.matching.reserve(outcome.witness.size());
    for (std::size_t index = 0; index < is_used.size(); ++index) {
      if (is_used[index]) result.matching.push_back(index);
    }
    insist(verify(graph, result.matching, goal...));
  }
  say_yes(result);
}

}  // namespace

MatchResult match(const Multigraph& graph, Run& run) {
  return answer_about<MatchResult>(graph, run, [&](MatchResult& result, Proof& proof) {
    Problem problem = weight_problem(graph, std::nullopt, run);
    const Refutation none = find_perfect_matching(problem, proof, run);
    report(result, none ? Outcome::no(*none) : Outcome::yes(complete_with_mates(problem)), run, graph);
  });
}

std::int64_t narrow_weight(Wide weight) {
  using Limits = std::numeric_limits<std::int64_t>;
  if (weight >= Limits::min() && weight <= Limits::max()) return static_cast<std::int64_t>(weight);
  throw InvalidInput("a perfect matching weighs " + problems::to_text(weight) +
                     ", which overflows 64 bits; shift or scale the weights");
}

MatchResult match(const Multigraph& graph, Weight weight, Run& run) {
  return answer_about<MatchResult>(
      graph, run,
      [&](MatchResult& result, Proof& proof) {
        const Outcome outcome = with_advice(advice_for_weight, [&] {
          return solve_problem(weight_problem(graph, weight, run), result.method, proof, run);
        });
        report(result, outcome, run, graph, weight);
      },
      weight);
}

MatchResult match(const Multigraph& graph, const Counts& counts, Run& run) {
  return answer_about<MatchResult>(
      graph, run,
      [&](MatchResult& result, Proof& proof) {
        const bool may_swap = run.options().method != Method::algebraic && run.switches().searches &&
                              run.switches().searches_briefly;
        if (std::optional<Matching> matching = may_swap ? find_by_swaps(graph, counts, run) : std::nullopt) {
          insist(verify(graph, *matching, counts));
          result.method = "local-search";
          if (run.wants_witness()) result.matching = std::move(*matching);
          return say_yes(result);
        }
        const Outcome outcome = with_advice(advice_for_counts, [&] {
          return solve_problem(colour_problem(graph, counts, run), result.method, proof, run);
        });
        report(result, outcome, run, graph, counts);
      },
      counts);
}

SpectrumResult spectrum(const Multigraph& graph, Run& run) {
  return answer_about<SpectrumResult>(graph, run, [&](SpectrumResult& result, Proof& proof) {
    Problem problem = weight_problem(graph, Weight{0}, run);
    if (const Refutation none = prune(problem, Pruning::thorough, proof, run)) return say_no(result, *none);
    const Reservation copy = reserve_copy(problem, run);
    SumTree sums(run);
    say_yes(result);
    if (run.options().method != Method::algebraic) result.method = "search";
    const WeightSet weights = with_advice(advice_for_spectrum, [&] {
      result.error_bound =
          add_block_spectra(split_into_blocks(problem), run.options().method, run.options().error, sums, run);
      return sums.all_sums();
    });

    if (run.plan()) result.method = "algebraic";
    run.memory().require_bytes(8 * static_cast<double>(weights.size()), "The spectrum");
    const Wide fixed_weight = -problem.constraints.front().target;
    result.weights.reserve(weights.size());
    for (const Wide weight : weights) result.weights.push_back(narrow_weight(fixed_weight + weight));
  });
}

}  // namespace engine

MatchResult match(const Multigraph& graph, const Options& options) {
  engine::Run run(options);
  return engine::match(graph, run);
}

MatchResult match(const Multigraph& graph, Weight weight, const Options& options) {
  engine::Run run(options);
  return engine::match(graph, weight, run);
}

MatchResult match(const Multigraph& graph, const Counts& counts, const Options& options) {
  engine::Run run(options);
  return engine::match(graph, counts, run);
}

SpectrumResult spectrum(const Multigraph& graph, const Options& options) {
  engine::Run run(options);
  return engine::spectrum(graph, run);
}

}  // namespace pinmatch
