#include "cli/output/bounds_text.hpp"

#include "cli/output/instances.hpp"

namespace pinmatch::cli {
namespace {

constexpr const char* upper_threshold = "1.2644997803484441";  // rounded; the comparison is exact

std::string threshold_json(const char* value, std::optional<bool> is_met) {
  return is_met ? fmt::format(R"({{"value":{},"met":{}}})", value, *is_met) : "null";
}

std::string density_text(const Bounds& known) {
  constexpr std::size_t longest = 60;
  if (known.density.empty())
    return fmt::format("about {:.10g}; the fraction is too long to give", known.rounded_density);
  if (known.density.size() > longest)
    return fmt::format("about {:.10g}; --json gives the fraction", known.rounded_density);
  if (known.density.find('/') == std::string::npos) return known.density;
  return fmt::format("{}, about {:.10g}", known.density, known.rounded_density);
}

}  // namespace

void write_bounds(JsonLine& json, const Covering& covering) {
  const Bounds known = bounds(covering);
  json.raw("visits", visits_json(covering.visits()));
  if (covering.switch_after() != 0) json.number("switch_after", covering.switch_after());
  json.raw("density", known.density.empty() ? "null" : json_string(known.density));
  json.raw("rounded_density", fmt::format("{}", known.rounded_density));
  json.raw("lower_threshold", threshold_json("1", known.meets_lower_threshold));
  json.raw("upper_threshold", threshold_json(upper_threshold, known.meets_upper_threshold));
  json.raw("prefix_bound", !known.meets_prefix_bound
                               ? "null"
                               : fmt::format(R"({{"agents":{},"room":{},"met":{}}})", known.prefix_agents,
                                             known.prefix_room, *known.meets_prefix_bound));
}

void write_bounds(Output& output, const Covering& covering) {
  const Bounds known = bounds(covering);
  const bool varies = covering.switch_after() != 0;
  std::vector<std::vector<std::string>> rows{{varies ? "later density" : "density", density_text(known)}};
  rows.push_back(
      {"lower threshold", !known.meets_lower_threshold   ? "none: with one visit there is always a schedule"
                          : *known.meets_lower_threshold ? "1, which is met"
                                                         : "1, which is not met, so there is no schedule"});
  if (known.meets_upper_threshold) {
    rows.push_back({"upper threshold", *known.meets_upper_threshold
                                           ? "about 1.2645, which is met, so there is a schedule"
                                           : "about 1.2645, which is not met"});
  } else if (covering.visits() > 1) {
    rows.push_back(
        {"upper threshold", varies ? "none: the early frequencies may leave a slot empty"
                                   : "none: with finitely many visits no density ensures a schedule"});
  }
  if (known.meets_prefix_bound) {
    const bool holds = *known.meets_prefix_bound;
    rows.push_back({"prefix bound", holds ? fmt::format("met, with the least room, {}, at j = {}",
                                                        known.prefix_room, known.prefix_agents)
                                          : fmt::format("missed by {} at j = {}, so there is no schedule",
                                                        known.prefix_room.substr(1), known.prefix_agents)});
  }
  output.line("Bounds:");
  output.table("<<", rows);
}

}  // namespace pinmatch::cli
