#include "engine/batch/census.hpp"

#include <chrono>
#include <cstdio>
#include <cstring>

#include "cli/commands/commands.hpp"
#include "cli/output/instances.hpp"
#include "cli/output/report.hpp"
#include "cli/sweep/sweep.hpp"

namespace pinmatch::cli {
namespace {

// More would be over 10^15 multisets.
constexpr std::int64_t most_agents_with_any_frequencies = 24;

engine::Census census_of(const Arguments& arguments) {
  const std::int64_t agents = arguments.agent_count;
  const engine::Census census{agents, arguments.visits.value_or(2),
                              std::min(agents, arguments.distinct.value_or(agents)), arguments.tight};
  if (census.visits == 1 || census.visits == Covering::forever)
    throw Failure(
        "a census needs a finite number of visits, 2 or more; otherwise infinitely many multisets have a "
        "schedule");
  if (census.most_distinct > most_agents_with_any_frequencies) {
    throw Failure(
        fmt::format("a census of more than {0} agents would never end unless --max-distinct is at most {0}",
                    most_agents_with_any_frequencies));
  }
  // The library's own objections, such as to the method, come before any work.
  Covering probe({1});
  probe.set_visits(census.visits);
  engine::check_method(probe, arguments.options);
  if (arguments.options.method == Method::greedy && census.most_distinct > 2)
    throw Failure("the greedy method needs --max-distinct 2");
  return census;
}

class Heads : public Stream {
 public:
  Heads(const engine::Census& census, Shard shard, bool shows_progress) : walk_(census), shard_(shard) {
    constexpr std::uint64_t most_counted = 1U << 24U;
    for (engine::CensusWalk all(census); shows_progress && total_ < most_counted && all.next();) ++total_;
    if (total_ == most_counted) total_ = 0;
  }

  std::optional<Items::Item> next(bool /*may_wait*/) override {
    // With very many shards it returns now and then without an item, so that Ctrl-C is seen.
    for (int tries = 0; tries < 1 << 20 && !has_ended_; ++tries) {
      has_ended_ = !walk_.next();
      if (has_ended_ || !shard_.has(seen_++)) continue;
      return Items::Item{seen_,
                         {reinterpret_cast<const char*>(walk_.groups().data()), walk_.groups().size_bytes()}};
    }
    return std::nullopt;
  }

  bool has_ended() const override { return has_ended_; }

  std::optional<double> fraction() const override {
    return total_ == 0 ? std::nullopt
                       : std::optional(static_cast<double>(seen_) / static_cast<double>(total_));
  }

 private:
  engine::CensusWalk walk_;
  Shard shard_;
  std::uint64_t seen_ = 0;
  std::uint64_t total_ = 0;
  bool has_ended_ = false;
};

void work_under(const engine::Census& census, const Arguments& arguments, Items::Item item, Yield& yield,
                const engine::BatchSolver& solver) {
  std::vector<Covering::Group> head(item.bytes.size() / sizeof(Covering::Group));
  std::memcpy(head.data(), item.bytes.data(), item.bytes.size());
  engine::decide_under(census, head, solver,
                       [&](std::span<const Covering::Group> groups, Answer answer, double error_bound) {
                         yield.tally.count(answer);
                         if (answer == Answer::no && error_bound > 0) ++yield.tally.unproved;
                         if (answer != arguments.listed) return;
                         if (!arguments.json) return write_list(yield.output, groups);
                         write_json_instance(yield.output, groups, census.visits);
                       });
}

void write_counts(Output& output, const Arguments& arguments, const engine::Census& census,
                  const Tally& tally, double seconds) {
  const double error_bound = std::min(1.0, static_cast<double>(tally.unproved) * arguments.options.error);
  if (arguments.json) {
    JsonLine json(output);
    json.number("agents", census.agents);
    json.number("visits", census.visits);
    json.raw("yes", std::to_string(tally.yes));
    json.raw("no", std::to_string(tally.no));
    json.raw("unknown", std::to_string(tally.unknown));
    json.raw("error_bound", fmt::format("{}", error_bound));
    if (arguments.stats) json.raw("seconds", fmt::format("{:.6f}", seconds));
    return json.finish();
  }
  output.line("Of the multisets of {} that pass the prefix bound{}{}{}, with {} visits:",
              plural(census.agents, "agent"),
              census.is_tight ? fmt::format(" and sum to {}", census.agents * census.agents) : "",
              census.most_distinct < census.agents
                  ? fmt::format(", with at most {} distinct", census.most_distinct)
                  : "",
              arguments.shard.count > 1 ? ", in this shard" : "", census.visits);
  output.table("><", {{std::to_string(tally.yes), "have a schedule"},
                      {std::to_string(tally.no), "have none"},
                      {std::to_string(tally.unknown), "are unknown"}});
  output.line("Those that fail the bound have none, and are not counted.");
  if (error_bound > 0)
    output.line("The counts are wrong with probability at most {}.", rounded_up(error_bound));
  if (arguments.stats) output.line("Time: {:.6f} s.", seconds);
}

}  // namespace

ExitStatus run_census(const Arguments& arguments, Output& output) {
  const auto start = std::chrono::steady_clock::now();
  const engine::Census census = census_of(arguments);
  const Work work = [&](Items::Item item, Yield& yield, const engine::BatchSolver& solver) {
    work_under(census, arguments, item, yield, solver);
  };
  if (arguments.is_follower()) return follow_sweep(arguments, work);
  report_random_seed(arguments);
  Heads heads(census, arguments.shard, !arguments.quiet && isatty(STDERR_FILENO) != 0);
  Destination destination;
  const Tally tally = lead_sweep(arguments, heads, work, arguments.listed ? &destination : nullptr);
  // A list is left as the other commands read it, and the counts go beside it.
  Output beside;
  write_counts(arguments.listed ? beside : output, arguments, census, tally,
               std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  std::fputs(beside.text().c_str(), stderr);
  return tally.status();
}

}  // namespace pinmatch::cli
