// Endless schedules, with fixed and with varying frequencies.
#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/answer.hpp"
#include "engine/covering/solve.hpp"
#include "engine/forever/route.hpp"
#include "reductions/agents.hpp"
#include "reductions/covering_to_variable.hpp"

namespace pinmatch::engine {
namespace {

void adopt(const CycleRoute& route, Answer answer, const Run& run, CoveringResult& result) {
  if (answer == Answer::no) {
    say_no(result, route.reason());
    if (result.method == "density") result.certificate = {Certificate::Kind::density};
  } else {
    if (run.wants_witness()) result.schedule = route.cycle();
    say_yes(result);
  }
}

void solve_fixed(const Covering& covering, Run& run, CoveringResult& result) {
  CycleRoute route(covering, run.wants_witness(), run, result.method);
  Answer answer = Answer::unknown;
  while (answer == Answer::unknown) answer = route.advance();
  adopt(route, answer, run, result);
}

// The image of a 2-visit instance is solved as that instance.
void solve_image(const Covering& source, Run& run, CoveringResult& result) {
  solve_into(source, run, result);
  result.certificate.reset();
  if (result.answer == Answer::no) {
    result.reason = "The last agent can take only slots 1 and " + std::to_string(2 * source.agents() + 2) +
                    " at first, so the others need a schedule of two visits between them. " + result.reason;
  } else if (run.wants_witness()) {
    const auto last = static_cast<std::int32_t>(source.agents() + 1);
    result.prefix = std::exchange(result.schedule, {last});
    result.prefix.insert(result.prefix.begin(), last);
  }
}

class VaryingSearch {
 public:
  VaryingSearch(const Covering& covering, const std::vector<reductions::VaryingGroup>& runs, Run& run)
      : run_(&run) {
    std::vector<std::int32_t> first_agents{1};
    for (const reductions::VaryingGroup& each : runs)
      first_agents.push_back(first_agents.back() + static_cast<std::int32_t>(each.count));
    std::vector<std::size_t> order(runs.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return std::tie(runs[a].later, runs[a].early) < std::tie(runs[b].later, runs[b].early);
    });
    Kinds kinds;
    for (const std::size_t index : order) {
      const reductions::VaryingGroup& each = runs[index];
      if (kinds.empty() || kinds.back().early != each.early || kinds.back().later != each.later)
        kinds.push_back({each.early, each.later, 0});
      kinds.back().count += each.count;
      for (std::int32_t agent = first_agents[index]; agent < first_agents[index + 1]; ++agent)
        numbers_.push_back(agent);
    }
    search_.emplace(kinds, covering.switch_after() - 1, run);
  }

  bool advance(double effort, CoveringResult& result) {
    result.method = "search";
    const Answer answer = search_->advance(effort);
    if (answer == Answer::no) say_no(result, explain_exhaustion(*search_));
    if (answer == Answer::yes) {
      if (run_->wants_witness()) write_witness(search_->rota(), result);
      say_yes(result);
    }
    return answer != Answer::unknown;
  }

 private:
  void write_witness(const Rota& rota, CoveringResult& result) const {
    Teams teams(numbers_.size());
    const std::vector<Teams::Member> cycle = teams.form_cycle(rota.teams, rota.cycle);
    require_slots(teams.period(cycle), "There is a schedule, but its cycle");
    result.schedule = teams.unroll(cycle, numbers_, *run_);
    for (const std::uint32_t agent : rota.prefix) result.prefix.push_back(numbers_[agent]);
  }

  Run* run_;
  std::vector<std::int32_t> numbers_;  // of the agents, in the order of their kinds
  std::optional<CycleSearch> search_;
};

// The first h for which the agents cannot make h visits in h slots, even if each works whenever it may. It
// looks as far as a few million steps reach.
std::optional<std::int64_t> find_early_shortfall(const Kinds& runs, std::int64_t early_gaps,
                                                 std::int64_t agents, Run& run) {
  double steps_per_slot = 1;
  for (const reductions::VaryingGroup& each : runs)
    steps_per_slot += 1 / static_cast<double>(std::min(each.early, each.later));
  const std::int64_t slots = std::min(
      64 * agents, static_cast<std::int64_t>(std::min(0x1p23 / steps_per_slot, run.free_bytes() / 8)));
  std::vector<std::uint32_t> visits(static_cast<std::size_t>(slots));
  Pulse pulse(run);
  for (const auto [early, later, count] : runs) {
    for (std::int64_t slot = 0, gaps = 0; slot < slots;
         slot += std::min(slots, gaps++ < early_gaps ? early : later)) {
      visits[static_cast<std::size_t>(slot)] += static_cast<std::uint32_t>(count);
      pulse.step();
    }
  }
  for (std::int64_t slot = 0, made = 0; slot < slots; ++slot) {
    made += visits[static_cast<std::size_t>(slot)];
    if (made <= slot) return slot + 1;
  }
  return std::nullopt;
}

// A route that may settle the question one way only, and is given up once it cannot.
bool settles(std::optional<CycleRoute>& route, Answer wanted, const Run& run, CoveringResult& result) {
  if (!route) return false;
  try {
    const Answer answer = route->advance();
    if (answer == wanted) {
      adopt(*route, answer, run, result);
      return true;
    }
    if (answer == Answer::unknown) return false;
  } catch (const Declined&) {
    // The search on the problem itself goes on.
  }
  route.reset();
  return false;
}

// In the end only the later frequencies count, so they must have a schedule. And a schedule for the larger of
// each agent's two frequencies is enough.
void solve_varying(const Covering& covering, Run& run, CoveringResult& result) {
  const Run::Reservation reservation(
      run,
      64 * static_cast<double>(covering.agents()) +
          256 * static_cast<double>(covering.runs().size() + covering.later_runs().size()),
      "The search");
  const Covering later = reductions::after_switch(covering);
  const std::vector<reductions::VaryingGroup> runs = reductions::varying_runs(covering);
  if (covering.switch_after() == 1 ||
      std::all_of(runs.begin(), runs.end(), [](const auto& each) { return each.early == each.later; }))
    return solve_fixed(later, run, result);
  std::vector<Covering::Group> slower_runs;
  slower_runs.reserve(runs.size());
  for (const reductions::VaryingGroup& each : runs)
    slower_runs.push_back({std::max(each.early, each.later), each.count});
  const Covering slower = reductions::covering_of(slower_runs, Covering::forever);

  std::optional<CycleRoute> necessary(std::in_place, later, false, run, result.method);
  std::optional<CycleRoute> sufficient;
  if (run.options().method == Method::automatic)
    sufficient.emplace(slower, run.wants_witness(), run, result.method);
  std::optional<VaryingSearch> search;
  for (int round = 0;; ++round) {
    if (settles(necessary, Answer::no, run, result)) {
      result.reason = "The later frequencies have no schedule. " + result.reason;
      return;
    }
    if (settles(sufficient, Answer::yes, run, result)) return;
    if (!search) {
      result.method = "search";
      if (const auto slots = find_early_shortfall(runs, covering.switch_after() - 1, covering.agents(), run))
        return say_no(result, "Even if each agent works whenever it may, they cannot fill the first " +
                                  count_of(*slots, "slot") + ".");
      search.emplace(covering, runs, run);
    }
    if (search->advance(4 * CycleRoute::effort_of(round), result)) return;
  }
}

}  // namespace

void solve_forever(const Covering& covering, Run& run, CoveringResult& result) {
  result.method = "search";
  if (covering.switch_after() == 0) return solve_fixed(covering, run, result);
  const std::optional<Covering> source =
      run.options().method == Method::automatic ? reductions::find_two_visit_source(covering) : std::nullopt;
  return source ? solve_image(*source, run, result) : solve_varying(covering, run, result);
}

}  // namespace pinmatch::engine
