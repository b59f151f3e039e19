#include "cli/batch/resume.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output/report.hpp"

namespace pinmatch::cli {

ExitStatus run_batch(const Arguments& arguments, Output& /*output*/) {
  const Recorder recorder(arguments);
  const Work work = [&](Items::Item line, Yield& yield, const engine::BatchSolver& solver) {
    recorder.write(line, yield, solver);
  };
  if (arguments.is_follower()) return follow_sweep(arguments, work);
  if (arguments.resume && arguments.has_random_seed)
    throw Failure("--resume needs the seed of the first run, which that printed; give it with --seed");
  InstanceLines lines(*arguments.file, arguments.shard);
  const bool has_file = arguments.output_file.value_or("-") != "-";
  Destination destination = has_file ? Destination(*arguments.output_file, arguments.resume) : Destination();
  if (arguments.resume && !destination.is_regular())
    throw Failure("--resume needs --output to be a regular file");
  report_random_seed(arguments);
  Tally tally = arguments.resume ? resume(destination, lines, recorder) : Tally{};
  tally.add(lead_sweep(arguments, lines, work, &destination));
  destination.finish();
  if (tally.total() == 0 && arguments.shard.count == 1) tell("warning: the input has no instances");
  if (tally.errors > 0) {
    tell(fmt::format(
        "{} of {} refused; see \"error\" in the results", tally.errors,
        plural(static_cast<std::int64_t>(tally.total()), "line") + (tally.errors == 1 ? " was" : " were")));
  }
  return tally.status();
}

}  // namespace pinmatch::cli
