#include "engine/matching/match.hpp"

#include <algorithm>
#include <limits>

#include "engine/answer.hpp"
#include "engine/matching/prune.hpp"
#include "engine/matching/solver.hpp"
#include "engine/matching/spectrum.hpp"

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
    const double bytes =
        problem_bytes(static_cast<double>(graph.vertices()), static_cast<double>(graph.edges().size()));
    const Run::Reservation reservation(run, bytes, "The graph");
    run.begin("shrinking", 0);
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
  throw InvalidInput("a perfect matching weighs " + reductions::to_text(weight) +
                     ", which overflows 64 bits; shift or scale the weights");
}

MatchResult match(const Multigraph& graph, Weight weight, Run& run) {
  return answer_about<MatchResult>(graph, run, [&](MatchResult& result) {
    const Outcome outcome = with_advice(
        "The cost grows with the range of the weights: coarser weights, fewer distinct ones, or a target "
        "nearer "
        "the lightest or heaviest matching would help.",
        [&] { return solve_problem(weight_problem(graph, weight, run), Effort::thorough, run); });
    report(result, outcome, run, graph, weight);
  });
}

MatchResult match(const Multigraph& graph, const Counts& counts, Run& run) {
  Wide total = 0;
  for (const auto& [colour, count] : counts.by_colour) {
    if (count < 0) throw InvalidInput("the count " + std::to_string(count) + " is negative");
    total += count;
  }
  return answer_about<MatchResult>(graph, run, [&](MatchResult& result) {
    if (total > graph.vertices() / 2) {
      return say_no(result, "The counts sum to " + reductions::to_text(total) +
                                ", but a perfect matching has " + count_of(graph.vertices() / 2, "edge") +
                                ".");
    }
    const Outcome outcome =
        with_advice("The cost grows with the product of the counts: asking about fewer colours would help.",
                    [&] { return solve_problem(colour_problem(graph, counts, run), Effort::thorough, run); });
    report(result, outcome, run, graph, counts);
  });
}

SpectrumResult spectrum(const Multigraph& graph, Run& run) {
  return answer_about<SpectrumResult>(graph, run, [&](SpectrumResult& result) {
    Problem problem = weight_problem(graph, Weight{0}, run);
    if (const Refutation none = prune(problem, run)) return say_no(result, *none);
    const Run::Reservation copy = reserve_copy(problem, run);
    SumTree sums(run);
    say_yes(result);
    const WeightSet weights = with_advice(
        "The cost grows with the range of the weights: coarser weights or fewer distinct ones would help, as "
        "would asking for one target.",
        [&] {
          result.error_bound = add_block_spectra(split_into_blocks(problem), run.options().error, sums, run);
          return sums.all_sums();
        });
    if (run.plans_only() && run.plan()) return;
    run.require_bytes(8 * static_cast<double>(weights.size()), "The spectrum");
    const Wide fixed_weight = -problem.quotas.front().target;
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
