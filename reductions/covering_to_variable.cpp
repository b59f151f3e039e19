#include "reductions/covering_to_variable.hpp"

#include "pinmatch/reductions.hpp"
#include "problems/agents.hpp"
#include "reductions/preconditions.hpp"

namespace pinmatch {

Covering covering_to_variable(const Covering& covering) {
  reductions::require_two_visits(covering, "the reduction to variable covering");
  const std::int64_t n = covering.agents();
  std::vector<Covering::Group> runs = covering.runs();
  runs.push_back({2 * n + 1, 1});
  Covering image = problems::covering_of(runs);
  image.set_switch(2, Covering({3 * n, 1}, {n, 1}));
  return image;
}

Schedule covering_from_variable(const Covering& covering, const Schedule& prefix, const Schedule& cycle) {
  reductions::require_solution(verify(covering_to_variable(covering), prefix, cycle));
  Schedule schedule(2 * static_cast<std::size_t>(covering.agents()));
  for (std::size_t slot = 1; slot <= schedule.size(); ++slot)
    schedule[slot - 1] = slot < prefix.size() ? prefix[slot] : cycle[(slot - prefix.size()) % cycle.size()];
  return schedule;
}

std::optional<Covering> reductions::find_two_visit_source(const Covering& variable) {
  const std::int64_t n = variable.agents() - 1;
  const std::vector<Covering::Group>& later = variable.later_runs();
  if (variable.switch_after() != 2 || variable.runs().back().frequency != 2 * n + 1 || later.size() != 2 ||
      later[0].frequency != 3 * n || later[0].count != n || later[1].frequency != 1) {
    return std::nullopt;
  }
  std::vector<Covering::Group> runs = variable.runs();
  --runs.back().count;
  return problems::covering_of(runs);
}

}  // namespace pinmatch
