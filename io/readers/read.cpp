// The public readers. Each decodes its input and hands it to the readers of the formats.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/base/words.hpp"
#include "io/readers/agents.hpp"
#include "io/readers/graph.hpp"
#include "io/readers/json_input.hpp"

namespace pinmatch {

using io::Source;

std::string Agents::name_of(std::int64_t agent) const {
  if (agent < 1 || agent > covering.agents()) throw InvalidInput(fmt::format("there is no agent {}", agent));
  const auto row = std::partition_point(names.begin(), names.end(),
                                        [&](const Name& each) { return each.last_agent < agent; });
  if (row == names.end() || row->text.empty()) return {};
  const std::int64_t before = row == names.begin() ? 0 : std::prev(row)->last_agent;
  return row->last_agent - before == 1 ? row->text : fmt::format("{} {}", row->text, agent - before);
}

Agents read_agents(Input input, const ReadOptions& options) {
  return io::read_agents(Source::decode(std::move(input), options.warn), options.visits);
}

Rn3dm read_rn3dm(Input input, const ReadOptions& options) {
  return io::read_rn3dm(Source::decode(std::move(input), options.warn));
}

GraphFile read_graph(Input input, const ReadOptions& options) {
  using Meaning = io::EdgeValues::Meaning;
  if (options.scale < 1) throw InvalidInput("the scale must be at least 1");
  const Meaning meaning = options.values == ReadOptions::Values::weights   ? Meaning::weight
                          : options.values == ReadOptions::Values::colours ? Meaning::colour
                                                                           : Meaning::none;
  return io::read_graph(Source::decode(std::move(input), options.warn),
                        {meaning, options.general, options.scale});
}

Claim read_result(Input input, const ReadOptions& options) {
  const Source source = Source::decode(std::move(input), options.warn);
  if (io::trimmed(source.text()).empty()) source.fail("the result is empty, so there is nothing to check");
  if (io::is_json_object(source)) return io::read_json_result(source);
  Claim claim;
  claim.schedule = io::read_schedule(source);
  return claim;
}

}  // namespace pinmatch
