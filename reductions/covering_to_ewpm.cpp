// The reduction to exact matching in full, with its weights written out.
#include "pinmatch/reductions.hpp"
#include "problems/big_integers.hpp"
#include "problems/wide.hpp"
#include "reductions/covering_to_matching.hpp"
#include "reductions/preconditions.hpp"

namespace pinmatch {
namespace {

// Frequencies of 2n or more have no edges, so the limit on edges does not bound how many there are.
constexpr std::size_t most_digits = 2000;

reductions::CoveringGraph whole_graph(const Covering& covering) {
  reductions::require_two_visits(covering, "the reduction to exact matching");
  const double edges = reductions::count_edges(covering, reductions::EdgeSet::all);
  if (edges > Multigraph::max_edges) {
    throw InvalidInput("the graph would have " + problems::to_text(static_cast<problems::Wide>(edges)) +
                       " edges, past the limit of " + std::to_string(Multigraph::max_edges));
  }
  if (covering.groups().size() > most_digits) {
    throw InvalidInput("there are " + std::to_string(covering.groups().size()) +
                       " distinct frequencies, past the limit of " + std::to_string(most_digits) +
                       " for writing out the weights");
  }
  return reductions::covering_to_matching(covering, reductions::EdgeSet::all);
}

}  // namespace

LongEwpmInstance covering_to_ewpm(const Covering& covering) {
  reductions::CoveringGraph whole = whole_graph(covering);
  LongEwpmInstance image{std::move(whole.graph), std::move(whole.digits), {}, {}};
  problems::require_room_for_bits(1);
  NTL::ZZ weight(1);
  NTL::ZZ target(0);
  for (const Covering::Group& group : covering.groups()) {
    image.weights.push_back(problems::to_text(weight));
    problems::require_room_for_bits(NTL::NumBits(weight));
    target += weight * group.count;
    weight *= covering.agents() + 1;
  }
  image.target = problems::to_text(target);
  return image;
}

Schedule covering_from_ewpm(const Covering& covering, const Matching& matching) {
  const reductions::CoveringGraph whole = whole_graph(covering);
  reductions::require_solution(verify(whole.graph, matching, whole.digits));
  return reductions::matching_to_schedule(covering, whole.graph, matching);
}

}  // namespace pinmatch
