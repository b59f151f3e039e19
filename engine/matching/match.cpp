#include "engine/matching/match.hpp"

#include <algorithm>
#include <limits>

#include "engine/matching/chooser.hpp"
#include "engine/matching/presolve/prune.hpp"
#include "engine/matching/questions.hpp"
#include "engine/matching/shortcuts/block_spectrum.hpp"
#include "engine/runtime/answer.hpp"

namespace pinmatch {
namespace engine {
namespace {

// Calls `solver` unless the graph's size settles the matter or is past the memory limit.
template <class SomeResult, class Solver>
SomeResult answer_about(const Multigraph& graph, Run& run, Solver solver) {
  const Method method = run.options().method;
  if (method != Method::automatic && method != Method::algebraic) {
    throw InvalidInput("matching has no method but the algebraic one");
  }
  return answer_with<SomeResult>(run, [&](SomeResult& result) {
    result.method = "algebraic";
    if (const Refutation none = refute_by_size(graph)) return say_no(result, *none);
    const Reservation reservation = admit_graph(graph, run);
    solver(result);
  });
}

template <class... Goal>
void report(MatchResult& result, const Outcome& outcome, const Run& run, const Multigraph& graph,
            const Goal&... goal) {
  if (!outcome.found) return say_no(result, outcome.reason, outcome.error_bound);
  if (run.wants_witness()) {
    result.matching.assign(outcome.witness.begin(), outcome.witness.end());
    std::sort(result.matching.begin(), result.matching.end());
    insist(verify(graph, result.matching, goal...));
  }
  say_yes(result);
}

}  // namespace

MatchResult match(const Multigraph& graph, Run& run) {
  return answer_about<MatchResult>(graph, run, [&](MatchResult& result) {
    Problem problem = weight_problem(graph, std::nullopt, run);
    const Refutation none = find_perfect_matching(problem, run);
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
  return answer_about<MatchResult>(graph, run, [&](MatchResult& result) {
    const Outcome outcome = with_advice(advice_for_weight, [&] {
      return solve_problem(weight_problem(graph, weight, run), Effort::thorough, run);
    });
    report(result, outcome, run, graph, weight);
  });
}

MatchResult match(const Multigraph& graph, const Counts& counts, Run& run) {
  const Refutation too_many = refute_by_total(graph, counts);
  return answer_about<MatchResult>(graph, run, [&](MatchResult& result) {
    if (too_many) return say_no(result, *too_many);
    const Outcome outcome = with_advice(advice_for_counts, [&] {
      return solve_problem(colour_problem(graph, counts, run), Effort::thorough, run);
    });
    report(result, outcome, run, graph, counts);
  });
}

SpectrumResult spectrum(const Multigraph& graph, Run& run) {
  return answer_about<SpectrumResult>(graph, run, [&](SpectrumResult& result) {
    Problem problem = weight_problem(graph, Weight{0}, run);
    if (const Refutation none = prune(problem, run)) return say_no(result, *none);
    const Reservation copy = reserve_copy(problem, run);
    SumTree sums(run);
    say_yes(result);
    const WeightSet weights = with_advice(advice_for_spectrum, [&] {
      result.error_bound = add_block_spectra(split_into_blocks(problem), run.options().error, sums, run);
      return sums.all_sums();
    });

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
