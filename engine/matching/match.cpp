// The public functions. Each form of a question becomes a Goal, and each answer is verified before it leaves.
#include "engine/matching/match.hpp"

#include <limits>

#include "engine/matching/algebraic/shortcuts/block_spectrum.hpp"
#include "engine/matching/algebraic/shortcuts/blocks.hpp"
#include "engine/matching/chooser.hpp"
#include "engine/matching/determinants.hpp"
#include "engine/matching/model/presolve.hpp"
#include "engine/matching/oracle/blossom.hpp"
#include "engine/runtime/answer.hpp"

namespace pinmatch {
namespace engine {
namespace {

void check_matching_method(const Run& run) {
  const Method method = run.options().method;
  if (method != Method::automatic && method != Method::algebraic && method != Method::search)
    throw InvalidInput("the methods for matching are auto, algebraic and search");
}

// Calls `verify` with the goal, in which the size of a largest matching is a number. A barrier shows that
// none is larger, unless the matching covers a whole side.
template <class Verify>
Verification with_known_size(const Multigraph& graph, const Goal& goal, const Matching* matching,
                             Verify verify) {
  problems::check_goal(goal);
  if (goal.size != Goal::Size::largest) return verify(goal);
  Goal sized = goal;
  sized.size = Goal::Size::exact;
  sized.edges = problems::most_edges(graph);
  if (matching != nullptr && std::ssize(*matching) == sized.edges) return verify(sized);
  const Options options;
  Run run(options);
  const Model model = model_of(graph, {.size = Goal::Size::any}, run);
  const Adjacency adjacency(model, run);
  BlossomSearch search(adjacency, model.vertices, run);
  sized.edges = static_cast<std::int64_t>(search.find_largest_matching());
  const std::vector<Vertex> barrier = search.barrier();
  const std::vector<std::uint32_t> edges = complete_with(model, edges_of(model, search.mate()));
  insist(problems::verify_matching(graph, {edges.begin(), edges.end()},
                                   {.size = sized.size, .edges = sized.edges}));
  insist(problems::verify_refutation(graph,
                                     {{{MatchCertificate::Kind::barrier, {barrier.begin(), barrier.end()}}}},
                                     {.size = sized.size, .edges = sized.edges + 1}));
  return verify(sized);
}

std::int64_t narrow_weight(Wide weight) {
  using Limits = std::numeric_limits<std::int64_t>;
  if (weight >= Limits::min() && weight <= Limits::max()) return static_cast<std::int64_t>(weight);
  throw InvalidInput("a perfect matching weighs " + problems::to_text(weight) +
                     ", which overflows 64 bits; shift or scale the weights");
}

void find_spectrum(const Multigraph& graph, SpectrumResult& result, Run& run) {
  const Goal goal = problems::goal_of(Weight{0});
  result.method = run.options().method == Method::algebraic ? "algebraic" : "presolve";
  if (const Refutation none = refute_by_size(graph, goal)) {
    result.certificate = {{{MatchCertificate::Kind::size}}};
    return say_no(result, *none);
  }
  const Reservation memory = admit_graph(graph, run);
  const Formulation formulation(graph, goal, run);
  Proof proof(formulation, run);
  Model model = formulation.whole(run);
  if (const Refutation none = presolve(model, Pruning::thorough, proof, run)) {
    result.certificate = proof.take_certificate();
    return say_no(result, *none);
  }
  const Reservation copy = reserve_copy(model, run);
  SumTree sums(run);
  say_yes(result);
  if (run.options().method != Method::algebraic) result.method = "search";
  const WeightSet weights = with_advice(advice_for_spectrum, [&] {
    result.error_bound =
        add_block_spectra(split_into_blocks(model), run.options().method, run.options().error, sums, run);
    return sums.all_sums();
  });
  if (run.plan()) result.method = "algebraic";
  run.memory().require_bytes(8 * static_cast<double>(weights.size()), "The spectrum");
  result.weights.reserve(weights.size());
  for (const Wide weight : weights)
    result.weights.push_back(narrow_weight(model.rows.front().fixed + weight));
}

}  // namespace

GoalResult match(const Multigraph& graph, const Goal& goal, Run& run) {
  problems::check_goal(goal);
  check_matching_method(run);
  return answer_with<GoalResult>(run, [&](GoalResult& result) {
    choose_and_solve(graph, goal, result, run);
    see_past_rounding(result, graph, goal, run);
    if (result.certificate) insist(verify_certificate(graph, *result.certificate, goal));
    if (!run.wants_witness()) return result.matching.clear();
    if (result.answer == Answer::yes)
      insist(
          result.cost
              ? verify_claim(graph, {result.answer, result.matching, {}, {}, result.cost, result.bound}, goal)
              : verify(graph, result.matching, goal));
  });
}

SpectrumResult spectrum(const Multigraph& graph, Run& run) {
  check_matching_method(run);
  return answer_with<SpectrumResult>(run, [&](SpectrumResult& result) {
    find_spectrum(graph, result, run);
    if (result.certificate) insist(verify_certificate(graph, *result.certificate));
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

GoalResult match(const Multigraph& graph, const Goal& goal, const Options& options) {
  Options with_witness = options;
  with_witness.witness = true;
  engine::Run run(with_witness);
  return engine::match(graph, goal, run);
}

SpectrumResult spectrum(const Multigraph& graph, const Options& options) {
  engine::Run run(options);
  return engine::spectrum(graph, run);
}

Verification verify(const Multigraph& graph, const Matching& matching, const Goal& goal) {
  return engine::with_known_size(graph, goal, &matching, [&](const Goal& sized) {
    return problems::verify_matching(graph, matching, sized);
  });
}

Verification verify_certificate(const Multigraph& graph, const MatchCertificate& certificate,
                                const Goal& goal) {
  return engine::with_known_size(graph, goal, nullptr, [&](const Goal& sized) {
    return problems::verify_refutation(graph, certificate, sized);
  });
}

Verification verify_claim(const Multigraph& graph, const MatchClaim& claim, const Goal& goal) {
  return engine::with_known_size(
      graph, goal, claim.matching ? &*claim.matching : nullptr,
      [&](const Goal& sized) { return problems::verify_match_claim(graph, claim, sized); });
}

}  // namespace pinmatch
