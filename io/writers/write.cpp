// The public writers.
#include <algorithm>

#include "io/writers/covering_text.hpp"
#include "io/writers/csv.hpp"
#include "io/writers/json_results.hpp"
#include "io/writers/matching_svg.hpp"
#include "io/writers/svg.hpp"
#include "pinmatch/io.hpp"
#include "problems/capacities.hpp"

namespace pinmatch {
namespace {

template <class... Parts>
std::string json_object(const Parts&... parts) {
  std::string text;
  io::Output output(text);
  io::JsonLine json(output);
  io::write_keys(json, parts...);
  json.close();
  return text;
}

}  // namespace

std::string to_json(const CoveringResult& result) { return json_object(result); }
std::string to_json(const CoveringWithMargin& result) { return json_object(result); }
std::string to_json(const Rn3dmResult& result) { return json_object(result); }
std::string to_json(const SpectrumResult& result) { return json_object(result); }

std::string to_json(const GraphFile& file, const MatchResult& result) {
  return json_object(file, result, !result.matching.empty() || file.graph.vertices() == 0);
}

std::string to_json(const GraphFile& file, const GoalResult& result) {
  return json_object(file, result, true);
}

namespace {

void check_edges(const GraphFile& file, const Matching& matching, problems::Amounts amounts = {}) {
  if (!amounts.empty() && amounts.size() != matching.size())
    throw InvalidInput("the matching needs one amount for each edge");
  for (const std::size_t index : matching) {
    if (index >= file.graph.edges().size())
      throw InvalidInput("the graph has no edge " + std::to_string(index));
  }
}

}  // namespace

std::string to_csv(const GraphFile& file, const Matching& matching) {
  check_edges(file, matching);
  return io::csv_of(io::pair_table(file, matching));
}

std::string to_csv(const GraphFile& file, const Goal& goal, const GoalResult& result) {
  check_edges(file, result.matching, result.amounts);
  return io::csv_of(io::pair_table(file, result.matching, result.amounts, !goal.capacities.per_edge.empty()));
}

std::string to_svg(const GraphFile& file, const Goal& goal, const GoalResult& result) {
  check_edges(file, result.matching, result.amounts);
  problems::check_capacities(file.graph, goal);
  return io::draw_matching(file, goal, result);
}

std::string to_svg(const GraphFile& file, const Matching& matching) {
  check_edges(file, matching);
  return io::draw_matching(file, {}, {{{}, matching}});
}

std::string to_svg(const SpectrumResult& result) {
  if (result.weights.empty() || !std::ranges::is_sorted(result.weights))
    throw InvalidInput("there is no spectrum to draw");
  return io::draw_spectrum(result.weights);
}

std::string to_json(const Census& which, const CensusResult& result) {
  if (!result.complete)
    throw InvalidInput("the census was cancelled, so its counts would pass for those of the whole");
  return json_object(which, result);
}

std::string to_svg(const Agents& agents, const CoveringResult& result) {
  if (result.schedule.empty()) throw InvalidInput("there is no schedule to draw");
  if (const Verification check = verify(agents.covering, result.prefix, result.schedule); !check)
    throw InvalidInput("the schedule is not one for these agents: " + check.fault);
  return io::draw_schedule(agents, io::wording_for(agents.covering, result).yes, result.prefix,
                           result.schedule);
}

}  // namespace pinmatch
