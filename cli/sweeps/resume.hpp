// Going on with the output of a run that was cut short.
#pragma once

#include "cli/sweeps/destination.hpp"
#include "cli/sweeps/lines.hpp"
#include "cli/sweeps/record.hpp"

namespace pinmatch::cli {

// Takes from the stream the lines that the file has whole records for, and drops a record that is cut off.
// Returns what the records count. Throws Failure, and leaves the file as it is, if one is not for its line
// and these options.
engine::Tally resume(Destination& file, InstanceLines& lines, const Recorder& recorder);

}  // namespace pinmatch::cli
