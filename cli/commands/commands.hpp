// One function per command, each in its own file. Those of reduce share one.
#pragma once

#include "cli/arguments.hpp"
#include "cli/input/agents.hpp"
#include "cli/input/json_input.hpp"
#include "cli/output/json_line.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {

ExitStatus run_solve(const Arguments& arguments, Output& output);
ExitStatus run_verify(const Arguments& arguments, Output& output);
ExitStatus run_match(const Arguments& arguments, Output& output);
ExitStatus run_inspect(const Arguments& arguments, Output& output);
ExitStatus run_batch(const Arguments& arguments, Output& output);
ExitStatus run_census(const Arguments& arguments, Output& output);
ExitStatus run_generate(const Arguments& arguments, Output& output);
ExitStatus run_info(const Arguments& arguments, Output& output);
ExitStatus run_rn3dm(const Arguments& arguments, Output& output);

ExitStatus run_rn3dm_to_covering(const Arguments& arguments, Output& output);
ExitStatus run_covering_to_variable(const Arguments& arguments, Output& output);
ExitStatus run_covering_to_ewpm(const Arguments& arguments, Output& output);
ExitStatus run_ewpm_to_simple(const Arguments& arguments, Output& output);
ExitStatus run_ewpm_to_em(const Arguments& arguments, Output& output);
ExitStatus run_normal_form(const Arguments& arguments, Output& output);

// The file with the instance, which only the leading process opens.
Source read_input(const Arguments& arguments, const std::string& path);

// From the command line or from --file.
Agents load_agents(const Arguments& arguments);
Rn3dm load_numbers(const Arguments& arguments);

// From --schedule or from --result.
Claim load_claim(const Arguments& arguments);

// For a command whose output has no place for it.
void report_random_seed(const Arguments& arguments);

// What --stats and --seed random add after a result. The first also ends the line.
ExitStatus finish_result(JsonLine& json, const Result& result, const Arguments& arguments);
ExitStatus finish_result(Output& output, const Result& result, const Arguments& arguments);

}  // namespace pinmatch::cli
