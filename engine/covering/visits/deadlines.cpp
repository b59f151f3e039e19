#include "engine/covering/visits/deadlines.hpp"

#include <functional>
#include <queue>

#include "engine/runtime/progress_poll.hpp"
#include "problems/poll.hpp"

namespace pinmatch::engine {

std::optional<Word> earliest_deadline_first(const Chains& chains, Run& run) {
  using Entry = std::pair<std::size_t, std::uint32_t>;  // a slot, and a group counted from the slowest
  using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;
  const auto last = static_cast<std::uint32_t>(chains.groups.size() - 1);
  Queue waiting;
  Queue ready;
  std::vector<std::vector<std::uint32_t>> ready_at;  // by group and agent
  for (std::uint32_t group = 0; group <= last; ++group) {
    waiting.emplace(0, last - group);
    ready_at.push_back(problems::filled<std::uint32_t>(chains.groups[group].count, run.poll()));
  }
  std::vector<std::size_t> done(chains.groups.size());
  Word word;
  word.reserve(chains.slots);
  run.progress().begin(Phase::placing_agents, static_cast<double>(chains.slots));
  ProgressPoll poll(run);
  for (std::size_t slot = 0; slot < chains.slots; ++slot) {
    for (; !waiting.empty() && waiting.top().first <= slot; waiting.pop()) {
      const std::uint32_t group = last - waiting.top().second;
      ready.emplace(chains.deadline(chains.groups[group], done[group]), last - group);
    }
    if (ready.empty() || ready.top().first < slot) return std::nullopt;
    const std::uint32_t group = last - ready.top().second;
    const auto [frequency, count] = chains.groups[group];
    ready.pop();
    word.push_back(group);
    ready_at[group][done[group]++ % count] = static_cast<std::uint32_t>(slot + frequency);
    if (done[group] < chains.visits * count)
      waiting.emplace(ready_at[group][done[group] % count], last - group);
    poll.step(32, 1);
  }
  return word;
}

}  // namespace pinmatch::engine
