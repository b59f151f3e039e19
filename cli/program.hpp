// The whole program, for one process or as one of many.
#pragma once

#include "cli/arguments.hpp"
#include "cli/world.hpp"

namespace pinmatch::cli {

// Reports any error, and returns the exit status. `world` is null if there is just this process.
int run_program(int count, const char* const* words, World* world);

// Calls the other processes in, if there are any, and returns the options that all of them then use.
Options enlist(const Arguments& arguments);

}  // namespace pinmatch::cli
