#include "cli/sweeps/sweeps.hpp"

#include <utility>

#include "cli/reports/reports.hpp"
#include "cli/sweeps/resume.hpp"
#include "cli/terminal/failure.hpp"
#include "cli/terminal/supervisor.hpp"
#include "engine/batch/census.hpp"
#include "engine/batch/families.hpp"
#include "io/writers/instances.hpp"

namespace pinmatch::cli {
namespace {

using engine::BatchSolver;
using engine::Items;
using engine::Yield;

// Of the instances of a shard, from 0.
class InstanceNumbers : public engine::ItemStream {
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

// On a worker, does the sweep's work to its end and returns true.
bool serves(const Arguments& arguments, Ranks& ranks, const engine::Work& work) {
  if (ranks.is_worker())
    engine::work_in_sweep(ranks.broadcast_command(arguments.options), *ranks.communicator(), work);
  return ranks.is_worker();
}

// Calls the workers in. The destination is null if the sweep writes nothing.
Supervisor supervise(const Arguments& arguments, Ranks& ranks, const Destination* destination) {
  report_random_seed(arguments);
  // Results on the terminal would run into a bar.
  const bool is_quiet = arguments.quiet || (destination != nullptr && destination->is_terminal());
  return {ranks.broadcast_command(arguments.options), is_quiet, true};
}

engine::Sink sink_for(Destination& destination) {
  return [&destination](std::string_view text) { destination.write(text); };
}

}  // namespace

BatchCounts sweep_batch(const Arguments& arguments, Ranks& ranks) {
  const Recorder recorder(arguments);
  const engine::Work work = [&](Items::Item line, Yield& yield, const BatchSolver& solver) {
    recorder.write(line, yield, solver);
  };
  if (serves(arguments, ranks, work)) return {};
  InstanceLines lines(arguments);
  const bool has_file = arguments.output_file.value_or("-") != "-";
  Destination destination = has_file ? Destination(*arguments.output_file, arguments.resume) : Destination();
  if (arguments.resume && !destination.is_regular())
    throw Failure("--resume needs --output to be a regular file");
  engine::Tally tally = arguments.resume ? resume(destination, lines, recorder) : engine::Tally{};
  tally.add(coordinate_sweep(supervise(arguments, ranks, &destination).options(), ranks.communicator(), lines,
                             work, sink_for(destination)));
  destination.finish();
  return {tally.total(), tally.errors, tally.unknown};
}

CensusResult sweep_census(const Arguments& arguments, Ranks& ranks, const Census& census) {
  try {
    engine::check_census(census, arguments.options);
  } catch (const engine::TooManyFrequencies& fault) {
    throw Failure(fault.what() + std::string(" (see --max-distinct)"));
  }
  const engine::Work work = engine::census_work(
      census, arguments.listed, [&](std::span<const Covering::Group> groups, std::string& text) {
        io::Output output(text);
        arguments.json ? io::write_json_instance(output, groups, census.visits)
                       : io::write_list(output, groups);
      });
  if (serves(arguments, ranks, work)) return {};
  Destination destination;
  return coordinate_census(census,
                           supervise(arguments, ranks, arguments.listed ? &destination : nullptr).options(),
                           ranks.communicator(), work, sink_for(destination));
}

void sweep_generator(const Arguments& arguments, Ranks& ranks, const Generator& generator) {
  engine::check_generator(generator);
  const engine::Work work = [&](Items::Item item, Yield& yield, const BatchSolver& /*solver*/) {
    io::Output output(yield.text);
    io::write_instance(output, generate(generator, item.number), arguments.json);
    ++yield.tally.yes;
  };
  if (serves(arguments, ranks, work)) return;
  InstanceNumbers numbers(arguments.count, arguments.shard);
  Destination destination;
  coordinate_sweep(supervise(arguments, ranks, &destination).options(), ranks.communicator(), numbers, work,
                   sink_for(destination));
}

}  // namespace pinmatch::cli
