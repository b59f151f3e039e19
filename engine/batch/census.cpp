#include "engine/batch/census.hpp"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "engine/batch/census_size.hpp"
#include "engine/runtime/packing.hpp"
#include "problems/agents.hpp"

namespace pinmatch {
namespace engine {
namespace {

constexpr std::int64_t most_census_agents = 100'000;
constexpr std::int64_t most_census_frequencies = 24;  // more would be over 10^15 multisets

std::string_view bytes_of(std::span<const Covering::Group> groups) {
  return {reinterpret_cast<const char*>(groups.data()), groups.size_bytes()};
}

// Takes groups off the front of `bytes` until they hold so many agents, or none is left.
std::vector<Covering::Group> unpack_groups(std::string_view& bytes, std::int64_t agents) {
  std::vector<Covering::Group> groups;
  while (!bytes.empty() && agents > 0) agents -= groups.emplace_back(unpack<Covering::Group>(bytes)).count;
  return groups;
}

class Heads : public ItemStream {
 public:
  Heads(const Census& census, const CensusStart& start, bool shows_progress)
      : walk_(census),
        shard_(census.shard),
        shards_(census.shards),
        to_skip_(start.heads),
        done_before_(start.tally.total()),
        multisets_(shows_progress ? estimate_multisets(census) : std::nullopt) {}

  std::optional<Items::Item> next(bool /*may_wait*/) override {
    // With very many shards, or many heads to skip, it returns now and then without an item, so that a
    // cancellation is seen.
    constexpr int most_passed_over = 1 << 20;
    for (int tries = 0; tries < most_passed_over && !has_ended_; ++tries) {
      has_ended_ = !walk_.next();
      if (has_ended_ || seen_++ % shards_ != shard_) continue;
      if (to_skip_ == 0) return Items::Item{seen_, bytes_of(walk_.groups())};
      --to_skip_;
    }
    return std::nullopt;
  }

  bool has_ended() const override { return has_ended_; }

  std::optional<double> fraction(const Tally& done) const override {
    constexpr double nearly_all = 0.999;  // the estimate may be too low
    if (multisets_.value_or(0) == 0) return std::nullopt;
    return std::min(nearly_all, static_cast<double>(done_before_ + done.total()) *
                                    static_cast<double>(shards_) / *multisets_);
  }

 private:
  CensusWalk walk_;
  std::uint64_t shard_;
  std::uint64_t shards_;
  std::uint64_t to_skip_;
  std::uint64_t done_before_;  // multisets
  std::optional<double> multisets_;
  std::uint64_t seen_ = 0;

  bool has_ended_ = false;
};

CensusResult take_census(const Census& census, std::optional<Answer> listed,
                         const std::function<void(const Covering&)>& list, const Options& given) {
  check_census(census, given);
  Options options = given;
  if (given.progress) {
    options.progress = [&](Progress now) {
      now.fraction = std::max(0.0, now.fraction);
      given.progress(now);
    };
  }
  const Work work = census_work(
      census, listed,
      [](std::span<const Covering::Group> groups, std::string& text) { text += bytes_of(groups); });
  return coordinate_census(census, options, nullptr, work, [&](std::string_view bytes) {
    while (!bytes.empty()) list(problems::covering_of(unpack_groups(bytes, census.agents), census.visits));
  });
}

}  // namespace

void check_census(const Census& census, const Options& options) {
  using std::to_string;
  if (census.agents < 1 || census.agents > most_census_agents)
    throw InvalidInput("a census has from 1 to " + to_string(most_census_agents) + " agents, not " +
                       to_string(census.agents));
  if (census.max_distinct < 0) throw InvalidInput("the number of distinct frequencies is negative");
  if (census.shard >= census.shards) throw InvalidInput("shards are counted from 0 to below their number");
  if (census.visits == 1 || census.visits == Covering::forever)
    throw InvalidInput(
        "a census needs a finite number of visits, 2 or more; otherwise infinitely many multisets have a "
        "schedule");
  if (most_distinct(census) > most_census_frequencies) {
    const std::string most = to_string(most_census_frequencies);
    throw TooManyFrequencies("a census of more than " + most +
                             " agents would never end unless it has at most " + most +
                             " distinct frequencies");
  }
  // The solver's own objections, such as to the method, come before any work.
  Covering probe({1});
  probe.set_visits(census.visits);
  check_method(probe, options);
  if (options.method == Method::greedy && most_distinct(census) > 2)
    throw TooManyFrequencies("the greedy method needs a census of at most 2 distinct frequencies");
}

Work census_work(const Census& census, std::optional<Answer> listed, MultisetWriter write) {
  return
      [census, listed, write = std::move(write)](Items::Item head, Yield& yield, const BatchSolver& solver) {
        yield.tally.add(decide_under(census, unpack_groups(head.bytes, census.agents), solver,
                                     [&](std::span<const Covering::Group> groups, Answer answer) {
                                       if (answer == listed) write(groups, yield.text);
                                     }));
      };
}

CensusResult coordinate_census(const Census& census, const Options& options, Communicator* communicator,
                               const Work& work, const Sink& sink, const CensusStart& from) {
  const DefaultFloatingPoint floating_point;
  const auto start = std::chrono::steady_clock::now();
  bool is_cancelled = false;
  Options watched = options;
  if (options.cancel) watched.cancel = [&] { return is_cancelled = options.cancel(); };
  Heads heads(census, from, static_cast<bool>(options.progress));
  Tally tally = coordinate_sweep(watched, communicator, heads, work, sink);
  tally.add(from.tally);
  // If every "no" is proved, no count can be wrong.
  const double error_bound =
      tally.unproved == 0 ? 0 : static_cast<double>(tally.randomized) * error_for_each(census, options.error);
  return {!is_cancelled,
          tally.yes,
          tally.no,
          tally.unknown,
          std::min(1.0, error_bound),
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
}

}  // namespace engine

CensusResult census(const Census& which, const Options& options) {
  return engine::take_census(which, std::nullopt, {}, options);
}

CensusResult census(const Census& which, Answer listed, const std::function<void(const Covering&)>& list,
                    const Options& options) {
  if (!list) throw InvalidInput("the function that lists the multisets is empty");
  return engine::take_census(which, listed, list, options);
}

}  // namespace pinmatch
