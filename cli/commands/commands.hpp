// One function per command, each in its own file.
#pragma once

#include "cli/arguments.hpp"
#include "cli/input/agents.hpp"
#include "cli/output/json_line.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {

ExitStatus run_solve(const Arguments& arguments, Output& output);
ExitStatus run_verify(const Arguments& arguments, Output& output);
ExitStatus run_match(const Arguments& arguments, Output& output);
ExitStatus run_inspect(const Arguments& arguments, Output& output);
ExitStatus run_info(const Arguments& arguments, Output& output);

// From the command line or from --file.
Agents load_agents(const Arguments& arguments);

// What --stats and --seed random add after a result. The first also ends the line.
ExitStatus finish_result(JsonLine& json, const Result& result, const Arguments& arguments);
ExitStatus finish_result(Output& output, const Result& result, const Arguments& arguments);

}  // namespace pinmatch::cli
