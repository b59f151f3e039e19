// The public functions for a Goal. One that an exact question can express takes that question's route.
#include <algorithm>
#include <cmath>

#include "engine/matching/clash.hpp"
#include "engine/matching/match.hpp"
#include "engine/matching/optimize/finer_costs.hpp"
#include "engine/matching/presolve/blossom.hpp"
#include "engine/matching/questions.hpp"
#include "engine/runtime/answer.hpp"
#include "problems/given_costs.hpp"
#include "problems/graph_access.hpp"

namespace pinmatch {
namespace engine {
namespace {

// Tuning: the exact search has about this many steps' work for each edge before it answers.
constexpr double steps_before_exact_parts = 0x1p20;
constexpr double steps_before_exact_parts_per_edge = 64;

// The parts of a goal for perfect matchings that are one exact question.
struct ExactParts {
  Counts counts;
  std::optional<Weight> weight;  // only without counts
  bool are_all;                  // apart from the objective
};

ExactParts exact_parts_of(const Goal& goal) {
  ExactParts parts{};
  parts.counts.names = goal.names;
  for (const auto& [colour, range] : goal.counts) {
    if (problems::is_single(range)) parts.counts.by_colour.emplace(colour, *range.least);
  }
  if (parts.counts.by_colour.empty() && problems::is_single(goal.weight))
    parts.weight = Weight(*goal.weight.least);
  parts.are_all =
      parts.counts.by_colour.size() == goal.counts.size() && (parts.weight || problems::is_open(goal.weight));
  return parts;
}

MatchResult match_exactly(const Multigraph& graph, const ExactParts& parts, Run& run) {
  if (parts.weight) return match(graph, *parts.weight, run);
  return parts.counts.by_colour.empty() ? match(graph, run) : match(graph, parts.counts, run);
}

// The lattice can refute what no relaxation does, and a walk can find a first solution. Returns a "no", if it
// has one.
std::optional<MatchResult> try_exact_parts(const Multigraph& graph, const ExactParts& parts,
                                           Optimizer& optimizer, Run& run) {
  if (parts.are_all) {
    MatchResult result = match_exactly(graph, parts, run);
    if (result.answer == Answer::unknown) throw Stopped(result.reason);
    if (result.answer == Answer::no) return result;
    optimizer.offer(std::vector<std::uint32_t>(result.matching.begin(), result.matching.end()));
    return std::nullopt;
  }
  // These parts alone may be harder to settle than the whole goal, so they get only the cheap steps.
  if (refute_by_total(graph, parts.counts)) return std::nullopt;
  const Reservation memory = admit_graph(graph, run);
  Proof proof(graph, parts.counts, run);
  MatchResult result;
  MatchingSearch search(
      parts.weight ? weight_problem(graph, parts.weight, run) : colour_problem(graph, parts.counts, run),
      result.method, proof, run);
  const std::optional<Outcome> outcome = search.reduce();
  if (!outcome || outcome->found) return std::nullopt;
  say_no(result, outcome->reason);
  result.certificate = proof.take_certificate();
  return result;
}

void report_costs(GoalResult& result, const Multigraph& graph, const Optimizer& optimizer) {
  const int sign = optimizer.model().sign();
  result.method = optimizer.method();
  if (optimizer.best()) {
    say_yes(result);
    result.matching.assign(optimizer.best()->edges.begin(), optimizer.best()->edges.end());
    std::ranges::sort(result.matching);
  }
  if (sign == 0) return;
  if (optimizer.bound() || optimizer.best())
    result.bound = sign * optimizer.bound().value_or(-optimizer.model().most_cost());
  if (optimizer.best()) result.cost = sign * optimizer.best()->cost;
  result.optimal = result.cost && result.cost == result.bound;
  // The true costs of this matching and of the true optimum may each be off by a rounding for each edge.
  result.tolerance = 2 * graph.cost_unit().rounding *
                     static_cast<double>(optimizer.model().size().value_or(problems::most_edges(graph)));
}

void optimize(GoalResult& result, const Multigraph& graph, const Goal& goal, Run& run) {
  result.method = "presolve";
  run.progress().begin(Phase::presolving, 0);
  Optimizer optimizer(graph, goal, run);
  try {
    const ExactParts parts = exact_parts_of(goal);
    const bool has_exact_parts = parts.weight || !parts.counts.by_colour.empty();
    if (!optimizer.advance(steps_before_exact_parts +
                           steps_before_exact_parts_per_edge * static_cast<double>(graph.edges().size()))) {
      if (has_exact_parts && !optimizer.best() &&
          2 * optimizer.model().size().value_or(-1) == graph.vertices()) {
        if (std::optional<MatchResult> none = try_exact_parts(graph, parts, optimizer, run)) {
          static_cast<MatchResult&>(result) = std::move(*none);
          return;
        }
      }
      optimizer.advance(HUGE_VAL);
    }
  } catch (const Stopped& stopped) {
    report_costs(result, graph, optimizer);
    if (!result.optimal) result.reason = stopped.what();
    return;
  }
  report_costs(result, graph, optimizer);
  if (optimizer.best()) return;
  result.certificate = optimizer.certificate();
  say_no(result, clash_reason(graph, goal, optimizer, run));
}

// Solves again in finer units for as long as that leaves fewer edges. A limit on the run ends it, and the
// bound is then the first one.
void refine(GoalResult& result, const Multigraph& graph, const Goal& goal, int sign, Run& run) {
  GoalResult best = result;
  std::optional<FinerCosts> finer;
  while (best.optimal && best.tolerance > 0) {
    FinerCosts next = with_finer_costs(graph, best.matching, sign, finer ? &finer->edges : nullptr);
    if (finer && next.edges.size() == finer->edges.size()) break;
    finer = std::move(next);
    GoalResult found;
    try {
      optimize(found, finer->graph, goal, run);
    } catch (const Stopped& stopped) {
      found.reason = stopped.what();
    }
    for (std::size_t& edge : found.matching) edge = finer->edges[edge];
    if (!found.optimal) {
      result.matching = std::move(best.matching);
      result.optimal = false;
      result.reason = std::move(found.reason);
      return;
    }
    best = std::move(found);
  }
  result = std::move(best);
  // A rounding past the unit says that costs lost their digits past the eighteenth when they were read.
  if (graph.cost_unit().rounding <= graph.real_cost(1)) return;
  for (const std::size_t edge : result.matching) result.tolerance += 1e-17 * std::abs(graph.given_cost(edge));
}

// Rounded costs must not decide which matching is best, or show in its total.
void see_past_rounding(GoalResult& result, const Multigraph& graph, const Goal& goal, Run& run) {
  if (!result.cost || !is_too_coarse(graph, result.matching, goal.size == Goal::Size::any, result.tolerance))
    return;
  const int sign = goal.objective == Goal::Objective::minimize ? 1 : -1;
  const Wide safe_bound =
      result.bound.value() -
      sign * static_cast<Wide>(std::clamp(std::ceil(result.tolerance / graph.real_cost(1)), 1.0, 0x1p100));
  if (result.optimal && !detail::GraphAccess::given_costs(graph).empty())
    refine(result, graph, goal, sign, run);
  if (result.optimal && !problems::is_slight(result.tolerance, graph, result.matching)) {
    result.optimal = false;
    result.reason =
        "The costs differ too much in size to be added in 64 bits. To forbid a pair, leave it out or give it "
        "the cost inf, instead of a huge number.";
  }
  result.cost = problems::given_cost_of(graph, result.matching);
  result.bound = result.optimal ? result.cost : safe_bound;
}

// The same goal, with the size of a largest matching as a number. A barrier shows that none is larger, unless
// it covers a whole side.
Goal with_known_size(const Multigraph& graph, Goal goal, const Matching* matching) {
  problems::check_goal(goal);
  if (goal.size != Goal::Size::largest) return goal;
  goal.size = Goal::Size::exact;
  goal.edges = problems::most_edges(graph);
  if (matching != nullptr && std::ssize(*matching) == goal.edges) return goal;
  const Options options;
  Run run(options);
  const Problem problem = weight_problem(graph, std::nullopt, run);
  const Adjacency adjacency(problem, run);
  BlossomSearch search(adjacency, problem.vertices, run);
  goal.edges = static_cast<std::int64_t>(search.find_largest_matching());
  const std::vector<Vertex> barrier = search.barrier();
  const std::vector<std::uint32_t> edges = complete_with(problem, edges_of(problem, search.mate()));
  insist(problems::verify_matching(graph, {edges.begin(), edges.end()},
                                   {.size = goal.size, .edges = goal.edges}));
  insist(problems::verify_refutation(graph,
                                     {{{MatchCertificate::Kind::barrier, {barrier.begin(), barrier.end()}}}},
                                     {.size = goal.size, .edges = goal.edges + 1}));
  return goal;
}

}  // namespace

GoalResult match(const Multigraph& graph, const Goal& goal, Run& run) {
  problems::check_goal(goal);
  check_matching_method(run);
  const ExactParts parts = exact_parts_of(goal);
  const bool is_perfect = goal.size == Goal::Size::perfect;
  if (is_perfect && ((parts.are_all && goal.objective == Goal::Objective::none) || refute_by_size(graph)))
    return {match_exactly(graph, parts, run)};
  if (run.options().method == Method::algebraic)
    throw InvalidInput(
        "the algebraic method takes only perfect matchings, with an exact weight or exact counts and no "
        "objective");
  auto result = answer_with<GoalResult>(run, [&](GoalResult& found) {
    optimize(found, graph, goal, run);
    see_past_rounding(found, graph, goal, run);
  });
  MatchClaim claim{result.answer, {}, result.certificate, {}, result.cost, result.bound};
  if (result.answer == Answer::yes) claim.matching = result.matching;
  if (claim.matching || claim.certificate) insist(verify_claim(graph, claim, goal));
  return result;
}

}  // namespace engine

GoalResult match(const Multigraph& graph, const Goal& goal, const Options& options) {
  Options with_witness = options;
  with_witness.witness = true;
  engine::Run run(with_witness);
  return engine::match(graph, goal, run);
}

Verification verify(const Multigraph& graph, const Matching& matching, const Goal& goal) {
  return problems::verify_matching(graph, matching, engine::with_known_size(graph, goal, &matching));
}

Verification verify_certificate(const Multigraph& graph, const MatchCertificate& certificate,
                                const Goal& goal) {
  return problems::verify_refutation(graph, certificate, engine::with_known_size(graph, goal, nullptr));
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim, const Goal& goal) {
  return problems::verify_match_claim(
      graph, claim, engine::with_known_size(graph, goal, claim.matching ? &*claim.matching : nullptr));
}

}  // namespace pinmatch
