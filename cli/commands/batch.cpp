// pinmatch batch

#include "cli/commands/commands.hpp"
#include "cli/sweeps/sweeps.hpp"

namespace pinmatch::cli {

ExitStatus run_batch(const Arguments& arguments, Ranks& ranks) {
  const BatchCounts counts = sweep_batch(arguments, ranks);
  if (ranks.is_worker()) return answered;
  if (counts.lines == 0 && arguments.shard.count == 1) tell("warning: the input has no instances");
  if (counts.refused == 0) return counts.unknown > 0 ? not_answered : answered;
  tell(std::to_string(counts.refused) + " of " + std::to_string(counts.lines) +
       (counts.lines == 1 ? " line" : " lines") + (counts.refused == 1 ? " was" : " were") +
       " refused; see \"error\" in the results");
  return bad_input;
}

}  // namespace pinmatch::cli
