#include "cli/commands/commands.hpp"
#include "cli/output/instances.hpp"
#include "cli/sweep/sweep.hpp"
#include "engine/batch/families.hpp"

namespace pinmatch::cli {
namespace {

// Of the instances of a shard, from 0.
class InstanceNumbers : public Stream {
 public:
  InstanceNumbers(std::uint64_t count, Shard shard) : count_(count), next_(shard.first), step_(shard.count) {}

  std::optional<Items::Item> next(bool /*may_wait*/) override {
    if (has_ended()) return std::nullopt;
    return Items::Item{std::exchange(next_, next_ + step_), {}};
  }

  bool has_ended() const override { return next_ >= count_; }
  std::optional<double> fraction() const override {
    return has_ended() ? 1 : static_cast<double>(next_) / static_cast<double>(count_);
  }

 private:
  std::uint64_t count_;
  std::uint64_t next_;
  std::uint64_t step_;
};

}  // namespace

ExitStatus run_generate(const Arguments& arguments, Output& /*output*/) {
  using engine::Family;
  const std::int64_t agents = arguments.agent_count;
  const bool has_few = arguments.family != Family::many_frequencies && arguments.family != Family::rn3dm;
  const std::int64_t distinct = arguments.distinct.value_or(std::min<std::int64_t>(agents, 4));
  if (distinct > agents)
    throw Failure(fmt::format("--distinct {} is more than the {} agents", distinct, agents));
  if (arguments.distinct && !has_few && !arguments.quiet)
    tell("warning: --distinct has no effect on this family");
  const Work work = [&](Items::Item item, Yield& yield, const engine::BatchSolver& /*solver*/) {
    write_instance(yield.output,
                   engine::generate(arguments.family, agents, distinct, arguments.options.seed, item.number),
                   arguments.json);
    ++yield.tally.yes;
  };
  if (arguments.is_follower()) return follow_sweep(arguments, work);
  report_random_seed(arguments);
  InstanceNumbers numbers(arguments.count, arguments.shard);
  Destination destination;
  return lead_sweep(arguments, numbers, work, &destination).status();
}

}  // namespace pinmatch::cli
