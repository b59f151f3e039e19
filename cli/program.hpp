// The whole program, for one process or as one of many.
#pragma once

#include "cli/ranks/ranks.hpp"

namespace pinmatch::cli {

// Reports any error, and returns the exit status. `communicator` is null if there is just this process.
int run_program(int count, const char* const* words, engine::Communicator* communicator);

}  // namespace pinmatch::cli
