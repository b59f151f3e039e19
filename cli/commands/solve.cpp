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

void write_certificate(JsonLine& json, const Certificate& certificate) {
  const bool is_dual = certificate.kind == Certificate::Kind::dual;
  json.text("kind", is_dual ? "dual" : "prefix");
  if (!is_dual) return json.raw("agents", std::to_string(certificate.agents));
  json.list("frequency", certificate.frequency);
  json.list("first", certificate.first);
  json.list("second", certificate.second);
}

// The first and the second slots have the same prices, in opposite order.
void write_prices(Output& output, const std::vector<std::int64_t>& first) {
  constexpr std::size_t most_rows = 12;
  const auto range = [](std::size_t from, std::size_t to) {
    return from == to ? std::to_string(from) : fmt::format("{} to {}", from, to);
  };
  const std::size_t slots = 2 * first.size();
  std::vector<std::vector<std::string>> rows{{"price", "slots", "and slots"}};
  for (std::size_t begin = 0, end = 0; begin < first.size(); begin = end) {
    if (rows.size() > most_rows)
      return output.line("\n--json gives the price of each slot, and verify checks them.");
    while (end < first.size() && first[end] == first[begin]) ++end;
    rows.push_back(
        {std::to_string(first[begin]), range(begin + 1, end), range(slots - end + 1, slots - begin)});
  }
  output.write("\n");
  output.table("><<", rows);
}

void write_margin(Output& output, const MarginResult& result) {
  if (result.answer == Answer::unknown) return output.line("Margin: unknown. {}", result.reason);
  const std::string slots = plural(std::abs(result.margin), "slot");
  output.line(
      "Margin: {}. {}", result.margin,
      result.margin == 0 ? "One more slot for every recovery would leave no schedule."
      : result.margin > 0
          ? fmt::format("Every recovery could be {} longer.", slots)
          : fmt::format("There is a schedule if every recovery is {} shorter, but no frequency below 1.",
                        slots));
}

// Within the same limits as the answer, whose time and chance of error it adds to.
MarginResult find_margin(const Covering& covering, Options options, CoveringResult& result) {
  MarginResult found;
  options.time_limit -= result.seconds;
  if (result.answer == Answer::unknown || options.time_limit <= 0) {
    found.reason = "A limit was reached before it was looked for.";
    return found;
  }
  options.error = std::max(options.error - result.error_bound, 1e-300);
  found = margin(covering, options);
  result.seconds += found.seconds;
  if (found.answer == Answer::yes) result.error_bound += found.error_bound;
  return found;
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments, Output& output) {
  const Agents agents = load_agents(arguments);
  CoveringResult result;
  std::optional<MarginResult> margin;
  {
    const Supervisor supervisor(arguments.options, arguments.quiet);
    result = solve(agents.covering, supervisor.options());
    if (arguments.margin) margin = find_margin(agents.covering, supervisor.options(), result);
  }
  const bool lacks_margin = margin && margin->answer == Answer::unknown;
  if (arguments.json) {
    JsonLine json(output);
    write_verdict(json, result);
    if (margin) json.raw("margin", lacks_margin ? "null" : std::to_string(margin->margin));
    if (lacks_margin) json.text("margin_reason", margin->reason);
    if (!result.schedule.empty()) json.list("schedule", result.schedule);
    if (result.certificate)
      json.object("certificate", [&](JsonLine& inner) { write_certificate(inner, *result.certificate); });
    finish_result(json, result, arguments);
  } else {
    write_verdict(output, result, wording_for(agents.covering, result));
    if (margin) write_margin(output, *margin);
    if (result.certificate && result.certificate->kind == Certificate::Kind::dual)
      write_prices(output, result.certificate->first);
    if (!result.schedule.empty()) {
      write_slots(output, result.schedule);
      write_agents(output, agents, result.schedule);
    }
    finish_result(output, result, arguments);
  }
  return lacks_margin ? not_answered : status_of(result);
}

}  // namespace pinmatch::cli
