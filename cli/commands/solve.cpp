#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/input/words.hpp"
#include "cli/output/report.hpp"
#include "cli/supervisor.hpp"

namespace pinmatch::cli {
namespace {

constexpr std::size_t most_agents_shown = 64;
constexpr std::size_t shown_when_many = 10;

void write_slots(Output& output, const Schedule& schedule) {
  const bool is_long = schedule.size() > 2 * most_agents_shown;
  std::vector<std::string> words;
  for (std::size_t slot = 0; slot < schedule.size(); ++slot) {
    if (is_long && slot == shown_when_many) {
      words.push_back(fmt::format("... {} more ...", schedule.size() - 2 * shown_when_many));
      slot = schedule.size() - shown_when_many;
    }
    words.push_back(std::to_string(schedule[slot]));
  }
  output.line("\nThe agent in each slot:");
  output.wrapped(words);
}

void write_agents(Output& output, const Agents& agents, const Schedule& schedule) {
  const std::size_t count = schedule.size() / 2;
  const std::size_t shown = count > most_agents_shown ? shown_when_many : count;
  std::vector<std::vector<std::size_t>> slots(shown);
  for (std::size_t slot = 0; slot < schedule.size(); ++slot) {
    if (const auto agent = static_cast<std::size_t>(schedule[slot]); agent <= shown)
      slots[agent - 1].push_back(slot + 1);
  }
  std::vector<std::vector<std::string>> rows{
      {"agent", "frequency", "first", "second", "gap", agents.names.empty() ? "" : "name"}};
  for (const Covering::Group& run : agents.covering.runs()) {
    for (std::int64_t copy = 0; copy < run.count && rows.size() <= shown; ++copy) {
      const std::size_t agent = rows.size();
      const std::vector<std::size_t>& own = slots[agent - 1];
      rows.push_back({std::to_string(agent), std::to_string(run.frequency), std::to_string(own[0]),
                      std::to_string(own[1]), std::to_string(own[1] - own[0]),
                      printable(agents.name_of(static_cast<std::int64_t>(agent)))});
    }
  }
  output.write("\n");
  output.table(">>>>><", rows);
  if (shown < count) output.line("  ... and {} more agents; --json gives the whole schedule.", count - shown);
}

Wording wording_for(const Covering& covering, const CoveringResult& result) {
  const std::string agents = plural(covering.agents(), "agent");
  const std::int64_t slots = 2 * covering.agents();
  return {fmt::format("{} can cover all {} slots.", agents, slots),
          fmt::format("{} cannot cover all {} slots.", agents, slots),
          fmt::format(result.schedule.empty()
                          ? fmt::runtime("The {} method shows that a schedule exists.")
                          : fmt::runtime("The {} method found the schedule below, and it has been verified."),
                      result.method)};
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments, Output& output) {
  const Agents agents = load_agents(arguments);
  const CoveringResult result =
      solve(agents.covering, Supervisor(arguments.options, arguments.quiet).options());
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (!result.schedule.empty()) json.list("schedule", result.schedule);
    if (result.certificate)
      json.raw("certificate", fmt::format(R"({{"kind":"prefix","agents":{}}})", result.certificate->agents));
    return finish_result(json, result, arguments);
  }
  write_verdict(output, result, wording_for(agents.covering, result));
  if (!result.schedule.empty()) {
    write_slots(output, result.schedule);
    write_agents(output, agents, result.schedule);
  }
  return finish_result(output, result, arguments);
}

}  // namespace pinmatch::cli
